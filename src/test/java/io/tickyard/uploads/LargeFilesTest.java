package io.tickyard.uploads;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import io.tickyard.testing.Api;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.ServiceTest;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plain stretches of a large CSV are read where they lie. A compressed file has none, and is the reference. */
class LargeFilesTest extends ServiceTest {
    private static final String HEADER = "n,time,price,note";
    private static final int ROWS_A_PART = 22_000;

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n"})
    void oddLinesBetweenPlainStretchesKeepTheirMeaningAndTheirNumbers(String end) throws IOException {
        List<String> between = List.of(
                HEADER,
                "",
                "1,2024-03-04T10:00:00Z,1.5,\"two" + end + "lines\"" + end
                        + "2,2024-03-04T10:00:00Z,1.5,caf\u00e9\r3,,,\"never closed",
                "Total,,9.5,");
        StringBuilder text = new StringBuilder("A title" + end + HEADER + end);
        String note = "x".repeat(400);
        for (String odd : between) {
            for (int row = 0; row < ROWS_A_PART; row++) {
                text.append(row)
                        .append(",2024-03-04T10:00:00Z,")
                        .append(row % 977)
                        .append(".25,")
                        .append(note);
                text.append(row % 5000 == 4999 ? ",surplus" : "").append(end);
            }
            text.append(odd).append(end);
        }
        byte[] plain = text.toString().getBytes(UTF_8);

        Api.Job inPlace = Multipart.file(plain).run(API, "import").succeeded();
        Api.Job packed =
                Multipart.file(Zstd.compress(plain, 1)).run(API, "import").succeeded();

        assertThat(inPlace.rows()).isEqualTo(4 * (ROWS_A_PART - 4) + 2);
        assertThat(inPlace.json().get("warnings")).isEqualTo(packed.json().get("warnings"));
        assertThat(inPlace.json().get("warnings").toString()).contains("lines 1, 22003.");
        assertThat(inPlace.get("files/rejects.jsonl").expect(200).text())
                .hasLineCount(18)
                .isEqualTo(packed.get("files/rejects.jsonl").text());
        assertThat(digest(inPlace)).isEqualTo(digest(packed));
    }

    private static List<Map<String, Object>> digest(Api.Job job) {
        return DuckDb.query(
                "SELECT sum(hash(t)) FROM read_parquet('" + job.download("parquet") + "', file_row_number = true) t");
    }
}
