package io.tickyard.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.ReceivedRequest;
import io.tickyard.simulator.Route;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/** Has the simulator send well-formed replies whose rows are wrong. */
public final class Tampering {
    private Tampering() {}

    /** From now on, each row of a symbol becomes the rows that {@code change} gives for it, in requests that pass the filter. */
    public static Injection rows(
            AlpacaSimulator alpaca,
            Predicate<ReceivedRequest> filter,
            BiFunction<String, ObjectNode, List<ObjectNode>> change) {
        return alpaca.faults()
                .always(
                        Fault.rewritingReply(page -> {
                            JsonNode reply = Api.parse(page);
                            for (String key : List.of("bars", "trades", "quotes")) {
                                reply.path(key).forEachEntry((symbol, list) -> {
                                    List<ObjectNode> rows = list.valueStream()
                                            .flatMap(row -> change.apply(symbol, (ObjectNode) row).stream())
                                            .toList();
                                    ((ArrayNode) list).removeAll().addAll(rows);
                                });
                            }
                            return reply.toString();
                        }),
                        filter);
    }

    /** Leaves out the rows whose time begins with a match. */
    public static Injection drop(AlpacaSimulator alpaca, Predicate<ReceivedRequest> filter, String timePattern) {
        return rows(alpaca, filter, (symbol, row) -> isAt(row, timePattern) ? List.of() : List.of(row));
    }

    /** Leaves out the rows of a day in New York. */
    public static Injection dropDay(AlpacaSimulator alpaca, Predicate<ReceivedRequest> filter, String day) {
        return rows(alpaca, filter, (symbol, row) -> dayOf(row).toString().equals(day) ? List.of() : List.of(row));
    }

    public static LocalDate dayOf(JsonNode row) {
        return LocalDate.ofInstant(Instant.parse(row.path("t").asText()), ZoneId.of("America/New_York"));
    }

    public static boolean isAt(JsonNode row, String timePattern) {
        return row.path("t").asText().matches("(?:" + timePattern + ").*");
    }

    public static Predicate<ReceivedRequest> requestsFor(String timeframe) {
        return request -> request.parameter("timeframe").orElse("").equals(timeframe);
    }

    public static Predicate<ReceivedRequest> requestsFor(Route route) {
        return request -> request.route().orElseThrow() == route;
    }

    public static ObjectNode scaled(ObjectNode bar, double factor) {
        List.of("o", "h", "l", "c")
                .forEach(price -> bar.put(price, bar.get(price).asDouble() * factor));
        return bar;
    }

    /** Whether a request only finds out who had a ticker. One for rows says how they are adjusted. */
    public static boolean confirmsNames(ReceivedRequest request) {
        return request.path().endsWith("/stocks/bars")
                && request.parameter("adjustment").isEmpty();
    }
}
