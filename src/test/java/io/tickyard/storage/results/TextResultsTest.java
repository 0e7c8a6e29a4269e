package io.tickyard.storage.results;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.util.List;
import org.junit.jupiter.api.Test;

/** CSV and JSON Lines as readers need them. */
class TextResultsTest extends ServiceTest {
    /** Only the last row has fractions, far beyond the first batch. */
    private static final String TIMES = "SELECT timestamp_micros(id * 1000000) AS whole,"
            + " timestamp_micros(id * 1000000 + if(id = 39999, 250000, 0)) AS millis,"
            + " cast(timestamp_micros(id * 1000000 + if(id = 39999, 7, 0)) AS timestamp_ntz) AS micros FROM range(0, 40000, 1, 2)";

    @Test
    void eachColumnOfTimesHasOneWidthInADownload() {
        Api.Job job = TableApi.query(API, TIMES).succeeded();

        assertOneWidth(job.get("result?format=csv").text());
        assertThat(job.get("result?format=jsonl").text())
                .startsWith("{\"whole\":\"1970-01-01T00:00:00Z\",\"millis\":\"1970-01-01T00:00:00.000Z\"");
    }

    @Test
    void andInEveryFileOfAResult() {
        Api.Job job = API.run(
                        "query", "{'sql': '" + TIMES + "', 'output': {'format': 'csv', 'maxRecordsPerFile': 15000}}")
                .succeeded();

        List<String> files = job.get("files").json().findValuesAsText("url");

        assertThat(files)
                .hasSizeGreaterThan(2)
                .allSatisfy(url -> assertOneWidth(API.get(url).text()));
    }

    @Test
    void aNullThatIsAloneInItsRowIsNoBlankLine() {
        Api.Job job = TableApi.query(API, "SELECT nullif(id, 1) AS n FROM range(0, 3, 1, 1)")
                .succeeded();

        assertThat(job.get("result?format=csv").text()).isEqualTo("n\n0\n\"\"\n2\n");
    }

    private static void assertOneWidth(String csv) {
        assertThat(csv.lines().skip(1).map(line -> line.replaceAll("\\d", "0")).distinct())
                .containsExactly("0000-00-00T00:00:00Z,0000-00-00T00:00:00.000Z,0000-00-00T00:00:00.000000");
    }
}
