package io.tickyard.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.market.MarketCalendar;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Route;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** The rows that Alpaca's records should become, worked out plainly and apart from the service's own decoding. */
public final class Expected {
    private Expected() {}

    /** What the simulator holds for whole days, in New York or for crypto in UTC. */
    public static List<Map<String, Object>> days(
            AlpacaSimulator simulator,
            Route route,
            Map<String, String> parameters,
            List<String> symbols,
            String firstDay,
            String lastDay) {
        ZoneId zone = ZoneId.of(route.name().startsWith("CRYPTO") ? "UTC" : "America/New_York");
        return between(
                simulator,
                route,
                parameters,
                symbols,
                LocalDate.parse(firstDay).atStartOfDay(zone).toInstant(),
                LocalDate.parse(lastDay)
                        .plusDays(1)
                        .atStartOfDay(zone)
                        .toInstant()
                        .minusNanos(1));
    }

    public static List<Map<String, Object>> between(
            AlpacaSimulator simulator,
            Route route,
            Map<String, String> parameters,
            List<String> symbols,
            Instant start,
            Instant end) {
        return simulator.expected(route, parameters, symbols, start, end).stream()
                .flatMap(record ->
                        prints(route, Api.parse(record.json())).map(print -> row(route, record.symbol(), print)))
                .toList();
    }

    private static Stream<JsonNode> prints(Route route, JsonNode record) {
        return route != Route.STOCK_AUCTIONS
                ? Stream.of(record)
                : Stream.of("open", "close")
                        .flatMap(auction -> record.path(auction.substring(0, 1))
                                .valueStream()
                                .map(print ->
                                        ((ObjectNode) print).put("a", auction).set("d", record.get("d"))));
    }

    /** The corporate actions processed on those days, by symbol and process date. */
    public static List<Map<String, Object>> actions(
            AlpacaSimulator simulator, List<String> symbols, String firstDay, String lastDay) {
        return simulator
                .expected(
                        Route.CORPORATE_ACTIONS,
                        Map.of(),
                        symbols,
                        Instant.parse(firstDay + "T00:00:00Z"),
                        Instant.parse(lastDay + "T23:59:59Z"))
                .stream()
                .map(record -> new ExpectedAction(Api.parse(record.json())).row(record.symbol()))
                .sorted(Comparator.comparing(row -> row.get("symbol") + " " + row.get("process_date")))
                .toList();
    }

    /** The latest that are over, oldest first. */
    public static List<String> lastTradingDays(int count) {
        return Stream.iterate(LocalDate.now(ZoneId.of("America/New_York")).minusDays(1), day -> day.minusDays(1))
                .filter(MarketCalendar.RULES::isTradingDay)
                .limit(count)
                .sorted()
                .map(LocalDate::toString)
                .toList();
    }

    /** Compares in order, and reports the first difference rather than both lists. */
    public static void assertSameRows(List<Map<String, Object>> actual, List<Map<String, Object>> expected) {
        assertThat(expected).as("expected rows").isNotEmpty();
        for (int i = 0; i < Math.min(actual.size(), expected.size()); i++) {
            if (!actual.get(i).equals(expected.get(i))) {
                assertThat(actual.get(i)).as("row %d", i).isEqualTo(expected.get(i));
            }
        }
        assertThat(actual.size()).as("rows").isEqualTo(expected.size());
        assertThat(new ArrayList<>(actual.get(0).keySet()))
                .isEqualTo(new ArrayList<>(expected.get(0).keySet()));
    }

    public static Map<String, Object> row(Route route, String symbol, JsonNode record) {
        boolean crypto = route.name().startsWith("CRYPTO");
        String size = crypto ? "double" : "long";
        String columns = switch (route.dataKey()) {
            case "bars" ->
                "open o double,high h double,low l double,close c double,volume v " + size
                        + ",trade_count n long,vwap vw double";
            case "auctions" ->
                "date d date,auction a text,price p double,size s long,exchange x text,condition c text,time_ns t nanos";
            case "trades" ->
                "price p double,size s " + size + ",conditions c text,exchange x text,tape z text,id i long,"
                        + "update u text,time_ns t nanos" + (crypto ? ",taker_side tks text" : "");
            default ->
                "bid_price bp double,bid_size bs " + size + ",bid_exchange bx text,ask_price ap double,"
                        + "ask_size as " + size + ",ask_exchange ax text,conditions c text,tape z text,"
                        + "time_ns t nanos";
        };
        Map<String, Object> row = new LinkedHashMap<>();
        row.put("symbol", symbol);
        row.put("time", Instant.parse(record.get("t").asText()).truncatedTo(ChronoUnit.MICROS));
        for (String column : columns.split(",", -1)) {
            String[] parts = column.split(" ", -1);
            row.put(parts[0], record.hasNonNull(parts[1]) ? value(record.get(parts[1]), parts[2]) : null);
        }
        return row;
    }

    private static Object value(JsonNode value, String type) {
        return switch (type) {
            case "double" -> value.doubleValue();
            case "long" -> value.decimalValue().longValueExact();
            case "date" -> LocalDate.parse(value.asText());
            case "nanos" -> ChronoUnit.NANOS.between(Instant.EPOCH, Instant.parse(value.asText()));
            default -> {
                StringJoiner items = new StringJoiner(",");
                value.forEach(item -> items.add(item.asText()));
                yield value.isArray() ? items.toString() : value.asText();
            }
        };
    }
}
