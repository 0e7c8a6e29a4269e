package io.tickyard.extract;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceTest;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReadModesTest extends ServiceTest {
    private static final String TOO_LARGE = "{\"t\":\"2024-03-04T15:00:01Z\",\"p\":2,\"i\":18446744073709551615}";

    @BeforeEach
    void twoGoodTradesAndTwoMalformed() {
        ALPACA.recordings()
                .add(
                        Route.STOCK_TRADES,
                        "IBM",
                        List.of(
                                "{\"t\":\"2024-03-04T15:00:00Z\",\"p\":1}",
                                TOO_LARGE,
                                "null",
                                "{\"t\":\"2024-03-04T15:00:02Z\",\"p\":3}"));
    }

    private static Api.Job run(String more) {
        return API.run("trades", "{'symbols': 'IBM', 'start': '2024-03-04', 'end': '2024-03-04'" + more + "}");
    }

    @Test
    void byDefaultTheyAreDroppedCountedAndKept() {
        Api.Job job = run("").succeeded();

        assertThat(job.table()).extracting(row -> row.get("price")).containsExactly(1.0, 3.0);
        assertThat(job.warningCodes()).containsExactly("MALFORMED_RECORDS");
        assertThat(job.json().at("/warnings/0/message").asText()).startsWith("2 malformed records were left out");
        assertThat(API.get(job.json().at("/links/rejects").asText())
                        .expect(200)
                        .text()
                        .lines())
                .extracting(line -> Api.parse(line).get("record").asText())
                .containsExactly(TOO_LARGE, "null");
        assertThat(job.get("files").json().at("/rejects/rows").asInt()).isEqualTo(2);
    }

    @Test
    void permissiveKeepsThemAsRows() {
        Api.Job job = run(", 'readMode': 'permissive'").succeeded();

        assertThat(job.table())
                .extracting(row -> row.get("_corrupt_record"))
                .containsExactly(null, TOO_LARGE, "null", null);
        assertThat(job.table().get(1)).containsEntry("price", 2.0).containsEntry("id", null);
    }

    @Test
    void failFastNamesTheFirst() {
        assertThat(run(", 'readMode': 'FailFast'").failedWith("MALFORMED_RECORD"))
                .contains("IBM", "id (i)", "18446744073709551615");
    }
}
