package io.tickyard.uploads;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.testing.Api;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.ServiceTest;
import io.tickyard.uploads.rows.ReadContext;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Dry runs of imports and candles. */
class PreviewTest extends ServiceTest {
    private static final String TRADES =
            "Тикер;Дата;Время;Цена;Лот\nAAA;04.03.2024;10:00:00;50,1;3\nAAA;04.03.2024;10:00:01;0;4\n";

    @Test
    void showsHowCandlesWouldReadAFileAndLeavesNothingBehind() throws IOException {
        JsonNode jobs = API.get("/jobs?limit=1").json().at("/jobs/0/id");
        long staged = staged();
        JsonNode preview = look(Multipart.file(TRADES.getBytes(Charset.forName("windows-1251"))), "candles");

        assertThat(preview.get("dialect"))
                .isEqualTo(Api.parse(
                        "{'encoding': 'windows-1251', 'delimiter': ';', 'decimalMark': ',', 'headerLine': 1, 'headerRows': 1}"
                                .replace('\'', '"')));
        assertThat(preview.get("columns").findValuesAsText("role")).containsExactly("symbol", "date", "time", "price");
        assertThat(preview.get("columns").findValuesAsText("type"))
                .containsExactly("STRING", "DATE", "TIMESTAMP", "DOUBLE");
        assertThat(preview.at("/columns/4/samples")).hasToString("[\"3\",\"4\"]");
        assertThat(preview.at("/rows/0"))
                .hasToString("{\"time\":\"2024-03-04T10:00:00.000000Z\",\"price\":50.1,\"symbol\":\"AAA\"}");
        assertThat(preview.get("warnings").findValuesAsText("code"))
                .containsExactly("ENCODING_GUESSED", "TRADES_DROPPED", "SIZES_MISSING", "ZERO_PRICES");
        assertThat(preview.get("whole").asBoolean()).isTrue();
        assertThat(API.get("/jobs?limit=1").json().at("/jobs/0/id")).isEqualTo(jobs);
        assertThat(staged()).isLessThanOrEqualTo(staged);
    }

    @Test
    void looksOnlyAtTheStartOfALongInput() {
        String file = "id,note\n" + "9007199254740993,\n".repeat(ReadContext.DRY_RECORDS) + "x,late\n";
        JsonNode ofFile = look(Multipart.file(file).request("{'output': {'table': 'only_previewed'}}"), "import");
        String job = Multipart.file(file).run(API, "import").succeeded().id();
        JsonNode ofJob = API.post("/jobs/import?dryRun", "{'source': {'job': '" + job + "'}}")
                .expect(200)
                .json();

        assertThat(ofFile.get("rows")).hasSize(20).first().hasToString("{\"id\":9007199254740993,\"note\":null}");
        assertThat(List.of(ofFile, ofJob))
                .noneMatch(preview -> preview.get("whole").asBoolean());
        assertThat(ofJob.at("/columns/0/type").asText()).isEqualTo("STRING");
        API.get("/tables/only_previewed").expect(404);
    }

    @Test
    void theDialectThatItShowsReadsTheFileAlike() {
        String file = "Prices of the day\nDate;Close;Volume\n;USD;shares\n2024-03-04;1.234,5;7\n";
        JsonNode found = look(Multipart.file(file), "import");
        JsonNode told = look(Multipart.file(file).request("{'dialect': " + found.get("dialect") + "}"), "import");

        assertThat(found.get("rows")).hasToString("[{\"Date\":\"2024-03-04\",\"Close\":1234.5,\"Volume\":7}]");
        assertThat(told).isEqualTo(found);
    }

    private static JsonNode look(Multipart form, String type) {
        return form.post(API, "/jobs/" + type + "?dryRun=true").expect(200).json();
    }

    private static long staged() throws IOException {
        return new Folder(DATA.resolve("warehouse/staging")).list().size();
    }
}
