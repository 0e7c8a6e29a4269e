package io.tickyard.extract;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceTest;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CorporateActionsTest extends ServiceTest {
    private static final String RANGE = "'start': '2023-01-01', 'end': '2024-12-31'";

    @Test
    void withoutSymbolsEveryActionComesOnceBySymbolAndDate() {
        List<JsonNode> expected = ALPACA
                .expected(
                        Route.CORPORATE_ACTIONS,
                        Map.of(),
                        List.of(),
                        Instant.parse("2023-01-01T00:00:00Z"),
                        Instant.parse("2024-12-31T23:59:59Z"))
                .stream()
                .map(record -> Api.parse(record.json()))
                .toList();

        Api.Job job = API.run("corporate-actions", "{" + RANGE + "}").succeeded();

        List<Map<String, Object>> rows = job.table();
        assertThat(rows).hasSameSizeAs(expected).hasSizeGreaterThan(2000);
        assertThat(rows.stream()
                        .map(row -> Api.parse((String) row.get("details")))
                        .collect(Collectors.toSet()))
                .isEqualTo(expected.stream().collect(Collectors.toSet()));
        assertThat(rows.stream().map(row -> row.get("ca_type")).distinct()).hasSize(16);
        assertThat(rows)
                .extracting(row -> row.get("symbol") + " " + row.get("process_date"))
                .isSorted();
        assertThat(job.warningCodes()).isEmpty();
    }

    @Test
    void aFamilySelectsItsTypes() {
        Api.Job job = API.run("corporate-actions", "{'types': 'Merger', " + RANGE + "}")
                .succeeded();

        assertThat(job.table().stream().map(row -> row.get("ca_type")).distinct())
                .containsExactlyInAnyOrder("cash_merger", "stock_merger", "stock_and_cash_merger");
    }

    @Test
    void aMergerIsOneRowThoughItsPartiesAreInDifferentRequests() {
        ALPACA.recordings().addCorporateActions("stock_mergers", List.of("""
                {"acquiree_symbol":"A","acquirer_symbol":"Y","process_date":"2024-03-04"}"""));
        String between = IntStream.range(0, 1200)
                .mapToObj(i -> "M" + (char) ('A' + i / 676) + (char) ('A' + i / 26 % 26) + (char) ('A' + i % 26))
                .collect(Collectors.joining(","));

        Api.Job job = API.run(
                        "corporate-actions",
                        "{'symbols': 'A,Y," + between + "', 'start': '2024-03-04', 'end': '2024-03-04'}")
                .succeeded();

        assertThat(ALPACA.traffic().rows()).isEqualTo(2);
        assertThat(job.rows()).isOne();
        assertThat(job.get("symbols").json().path("symbols"))
                .filteredOn(line -> line.path("status").asText().equals("COMPLETE"))
                .extracting(line ->
                        line.path("symbol").asText() + " " + line.path("first").asText())
                .containsExactly("A 2024-03-04", "Y 2024-03-04");
    }
}
