package io.tickyard.testing;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Route;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One table of a running service, used as its users do. */
public record TableApi(Api api, String name) {
    public String path() {
        return "/tables/" + name;
    }

    /** A body that sends the rows of {@code fields} to this table. */
    public String body(String mode, String fields) {
        return "{" + fields + ", 'output': {'table': '" + name + "', 'mode': '" + mode + "'}}";
    }

    public Api.Job write(String mode, String type, String fields) {
        return api.run(type, body(mode, fields)).succeeded();
    }

    public Api.Job maintain(String fields) {
        return new Api.Job(
                        api,
                        api.post(path() + "/maintenance?wait=170s", "{" + fields + "}")
                                .expect(200)
                                .json())
                .succeeded();
    }

    public JsonNode describe() {
        return api.get(path()).expect(200).json();
    }

    public JsonNode snapshots() {
        return api.get(path() + "/snapshots").expect(200).json().path("snapshots");
    }

    public JsonNode coverage() {
        return api.get(path() + "/coverage").expect(200).json().path("symbols");
    }

    /** A symbol's {@code ranges} or {@code unsettled}, each as {@code start/end}. */
    public List<String> covered(String symbol, String field) {
        List<String> ranges = new ArrayList<>();
        api.get(path() + "/coverage?symbol=" + symbol)
                .expect(200)
                .json()
                .at("/symbols/0/" + field)
                .forEach(range -> ranges.add(
                        range.path("start").asText() + "/" + range.path("end").asText()));
        return ranges;
    }

    public List<Map<String, Object>> rows() {
        return query(api, "SELECT * FROM " + name + " ORDER BY symbol, time")
                .succeeded()
                .table();
    }

    /** Runs SQL, in which quotes stay as they are, to its end. */
    public static Api.Job query(Api api, String sql) {
        return new Api.Job(api, ask(api, sql).expect(200).json());
    }

    public static Api.Reply ask(Api api, String sql) {
        return api.postExactly(
                "/jobs/query?wait=170s",
                Api.JSON.createObjectNode().put("sql", sql).toString());
    }

    /** The fields of a request for stock bars. */
    public static String bars(String timeframe, String symbols, String start, String end) {
        return "'symbols': '%s', 'timeframe': '%s', 'start': '%s', 'end': '%s'"
                .formatted(symbols, timeframe, start, end);
    }

    /** The rows that {@link #bars} asks for. */
    public static List<Map<String, Object>> expectedBars(
            AlpacaSimulator alpaca, String timeframe, String symbols, String start, String end) {
        return Expected.days(
                alpaca, Route.STOCK_BARS, Map.of("timeframe", timeframe), List.of(symbols.split(",")), start, end);
    }

    /** What the rows route gives for a query string. */
    public Api.Reply read(String query) {
        return api.get(path() + "/rows?" + query);
    }

    /** Drops the tables that {@code /data} keeps, which all tests of a service share. */
    public static void dropThoseOfData(Api api) {
        api.get("/tables").json().path("tables").forEach(table -> {
            if (table.path("name").asText().matches("(stocks|crypto|options)_(bars|trades|quotes).*")) {
                api.delete(table.at("/links/self").asText()).expect(204);
            }
        });
    }
}
