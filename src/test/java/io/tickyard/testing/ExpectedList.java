package io.tickyard.testing;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Route;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rows that news, contracts, assets and the calendar should become, without when they were seen. */
public final class ExpectedList {
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");
    private static final Map<Route, String> COLUMNS = Map.of(
            Route.NEWS,
            "id:long created_at:time updated_at:time symbols:list headline summary content author source url images:json",
            Route.OPTION_CONTRACTS,
            "symbol id name status tradable:flag underlying_symbol underlying_asset_id root_symbol type style"
                    + " expiration_date:date strike_price:double multiplier:double size:double open_interest:long"
                    + " open_interest_date:date close_price:double close_price_date:date ppind:flag deliverables:json",
            Route.ASSETS,
            "symbol id name class exchange status cusip tradable:flag marginable:flag shortable:flag fractionable:flag"
                    + " easy_to_borrow:flag borrow_status attributes:list margin_requirement_long:double"
                    + " margin_requirement_short:double maintenance_margin_requirement:double min_order_size:double"
                    + " min_trade_increment:double price_increment:double",
            Route.CALENDAR,
            "date:date open:clock close:clock session_open:clock session_close:clock settlement_date:date");

    private ExpectedList() {}

    public static List<Map<String, Object>> of(
            AlpacaSimulator simulator,
            Route route,
            Map<String, String> parameters,
            List<String> symbols,
            String firstDay,
            String lastDay) {
        ZoneId zone = route == Route.NEWS ? NEW_YORK : ZoneId.of("UTC");
        Instant start = LocalDate.parse(firstDay).atStartOfDay(zone).toInstant();
        Instant end = LocalDate.parse(lastDay)
                .plusDays(1)
                .atStartOfDay(zone)
                .toInstant()
                .minusNanos(1);
        Stream<Map<String, String>> requests = switch (route) {
            case NEWS -> Stream.of(Map.of("include_content", "true", "sort", "asc"));
            case OPTION_CONTRACTS ->
                Stream.of("active", "inactive").map(status -> Map.of("status", status, "show_deliverables", "true"));
            default -> Stream.of(Map.of());
        };
        return requests.flatMap(own -> {
                    Map<String, String> all = new HashMap<>(own);
                    all.putAll(parameters);
                    return simulator.expected(route, all, symbols, start, end).stream();
                })
                .map(record -> row(route, Api.parse(record.json())))
                .sorted(Comparator.comparing(row -> String.valueOf(row.get("symbol"))))
                .toList();
    }

    public static List<Map<String, Object>> unseen(List<Map<String, Object>> rows) {
        rows.forEach(row -> row.keySet().removeIf(column -> column.endsWith("_seen")));
        return rows;
    }

    private static Map<String, Object> row(Route route, JsonNode record) {
        Map<String, Object> row = new LinkedHashMap<>();
        for (String column : COLUMNS.get(route).split(" ", -1)) {
            String[] parts = (column + ":text").split(":", -1);
            row.put(parts[0], record.hasNonNull(parts[0]) ? value(record.get(parts[0]), parts[1], record) : null);
        }
        row.put("other_fields", null);
        return row;
    }

    private static Object value(JsonNode value, String type, JsonNode record) {
        String text = value.asText();
        return switch (type) {
            case "long" -> Long.valueOf(text);
            case "double" -> Double.valueOf(text);
            case "flag" -> Boolean.valueOf(text);
            case "date" -> LocalDate.parse(text);
            case "time" -> Instant.parse(text);
            case "clock" ->
                LocalDate.parse(record.get("date").asText())
                        .atTime(LocalTime.parse(text.substring(0, 2) + ":" + text.substring(text.length() - 2)))
                        .atZone(NEW_YORK)
                        .toInstant();
            case "list" -> value.valueStream().map(JsonNode::asText).collect(Collectors.joining(","));
            case "json" -> value.toString();
            default -> text;
        };
    }
}
