package io.tickyard.alpaca.pages;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.market.Dataset;
import io.tickyard.market.ReadMode;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Expected;
import io.tickyard.testing.Recorded;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Every real reply decodes to the values that a general JSON parser finds in it. */
@Tag("recorded")
class RecordedRepliesTest {
    /** Also what shows as skipped where the replies are absent: a factory that skips reports nothing. */
    @Test
    void theRepliesAreFound() throws IOException {
        assertThat(everyRecordedReply()).hasSizeGreaterThan(35);
    }

    @TestFactory
    List<DynamicTest> everyRecordedReply() throws IOException {
        try (Stream<Path> files = Files.walk(Recorded.file("."))) {
            return files.filter(file -> file.toString().endsWith(".json"))
                    .sorted()
                    .map(file -> DynamicTest.dynamicTest(file.getFileName().toString(), () -> check(file)))
                    .toList();
        }
    }

    private static void check(Path file) throws IOException {
        String text = Files.readString(file);
        JsonNode reply = Api.parse(text);
        if (reply.has("corporate_actions")) {
            checkActions(text, reply.get("corporate_actions"));
            return;
        }
        String name = file.getFileName().toString();
        String kind = reply.has("bars") ? "BARS" : reply.has("trades") ? "TRADES" : "QUOTES";
        String asset = name.contains("Crypto") ? "CRYPTO" : name.contains("Option") ? "OPTION" : "STOCK";
        Route route = Route.valueOf(asset + "_" + kind);
        Map<String, JsonNode> lists = new TreeMap<>();
        reply.get(route.dataKey()).properties().forEach(list -> lists.put(list.getKey(), list.getValue()));
        if (reply.has("symbol")) {
            lists.put(reply.get("symbol").asText(), reply.get(route.dataKey()));
        }
        List<Map<String, Object>> expected = new ArrayList<>();
        lists.forEach((symbol, list) -> list.forEach(record -> expected.add(Expected.row(route, symbol, record))));
        Dataset dataset = Dataset.valueOf(asset + (asset.equals("CRYPTO") ? "_" : "S_") + kind);

        Pages.Result page = Pages.decode(Pages.query(dataset, ReadMode.FAILFAST, List.copyOf(lists.keySet())), text);

        assertThat(page.rows()).isEqualTo(expected);
        assertThat(page.token()).isEqualTo(reply.get("next_page_token").textValue());
    }

    private static void checkActions(String text, JsonNode lists) {
        List<JsonNode> actions = new ArrayList<>();
        lists.forEach(list -> list.forEach(actions::add));

        List<Map<String, Object>> rows = Pages.decode(
                        Pages.query(Dataset.CORPORATE_ACTIONS, ReadMode.FAILFAST, List.of()), text)
                .rows();

        assertThat(rows)
                .extracting(row -> Api.parse((String) row.get("details")))
                .isEqualTo(actions);
        for (int i = 0; i < rows.size(); i++) {
            Map<String, Object> row = rows.get(i);
            JsonNode action = actions.get(i);
            assertThat(lists.get(row.get("ca_type") + "s")).contains(action);
            assertThat(row.get("symbol")).isNotNull();
            assertThat(row.get("date")).isNotNull();
            for (String column : List.of("symbol", "id", "process_date", "ex_date", "payable_date", "record_date")) {
                if (action.has(column)) {
                    assertThat(row.get(column)).hasToString(action.get(column).asText());
                }
            }
            for (String column : List.of("rate", "old_rate", "new_rate", "cash_rate")) {
                if (action.has(column)) {
                    assertThat(row).containsEntry(column, action.get(column).doubleValue());
                }
            }
        }
    }
}
