package io.tickyard.extract;

import static io.tickyard.testing.Expected.assertSameRows;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api;
import io.tickyard.testing.Expected;
import io.tickyard.testing.ServiceTest;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CorporateActionsTest extends ServiceTest {
    private static final String RANGE = "'start': '2023-01-01', 'end': '2024-12-31'";

    @Test
    void withoutSymbolsEveryActionComesOnceBySymbolAndDate() {
        Api.Job job = API.run("corporate-actions", "{" + RANGE + "}").succeeded();

        List<Map<String, Object>> rows = job.table();
        assertSameRows(rows, Expected.actions(ALPACA, List.of(), "2023-01-01", "2024-12-31"));
        assertThat(rows).hasSizeGreaterThan(2000);
        assertThat(rows.stream().map(row -> row.get("ca_type")).distinct()).hasSize(16);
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
        String between = IntStream.range(0, 4200)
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
