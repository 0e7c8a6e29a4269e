package io.tickyard.uploads;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.market.RecordKind;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.Warehouse;
import io.tickyard.testing.Api;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceTest;
import io.tickyard.uploads.market.MarketData;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.MockPart;

/** An upload's life: stored with its job, part of its fingerprint, and gone with it. */
class UploadsTest extends ServiceTest {
    private static final String GOOD = "symbol,price\nA,1.5\n";

    @Test
    void theFileCountsInTheIdempotencyFingerprint() {
        Api keyed = API.with("Idempotency-Key", UUID.randomUUID().toString());
        Api.Job first = Multipart.file(GOOD).run(keyed, "import").succeeded();

        assertThat(Multipart.file(GOOD).run(keyed, "import").id()).isEqualTo(first.id());
        Multipart.file(GOOD + "B,2\n").post(keyed, "/jobs/import").problem(409, "IDEMPOTENCY_CONFLICT");
    }

    @Test
    void theFileIsKeptForARetryAndGoesWithItsJob() throws IOException {
        Api.Job job = Multipart.file(GOOD).request("{'schema': 'symbol INT'}").run(API, "import");
        String message = job.failedWith("UNREADABLE_FILE");
        Folder staging = SERVICE.getBean(Warehouse.class).staging().folder(job.id());

        assertThat(staging.has("upload")).isTrue();
        assertThat(API.post(job.path() + "/retry").status()).isBetween(200, 202);
        assertThat(job.awaitEnd().failedWith("UNREADABLE_FILE")).isEqualTo(message);
        API.delete(job.path()).expect(204);
        assertThat(staging.list()).isEmpty();
    }

    @Test
    void aRefusedUploadLeavesNothing() throws IOException {
        Folder staging = SERVICE.getBean(Warehouse.class).staging();
        List<String> before = staging.list().stream().map(Folder.Entry::name).toList();

        assertThat(Multipart.file("").post(API, "/jobs/import").problem(422, "UNREADABLE_FILE"))
                .contains("empty");

        assertThat(staging.list().stream().map(Folder.Entry::name).filter(name -> !before.contains(name)))
                .isEmpty();
    }

    @Test
    void slipsInTheFormAreNamed() {
        assertThat(refusal(new Multipart().request("{}"))).contains("The part file is missing");
        assertThat(refusal(new Multipart().field("file", "trades.csv"))).contains("-F file=@NAME");
        assertThat(refusal(Multipart.file(GOOD).field("width", "5m"))).contains("unknown part \"width\"");
        assertThat(refusal(Multipart.file(GOOD).request("{}").request("{}"))).contains("only once");
        assertThat(refusal(Multipart.file(GOOD).request("{'source': {'table': 't'}}")))
                .contains("not both");
    }

    @Test
    void simulatedRowsStayMarkedThroughAFileAndFurtherJobs() throws SQLException {
        Path file = Scratch.folder("simulated").resolve("trades.parquet");
        try (Connection connection = DuckDb.connect();
                Statement statement = connection.createStatement()) {
            statement.execute("COPY (SELECT 'A' AS symbol, now() AS time, 1.5 AS price) TO '" + file
                    + "' (FORMAT parquet, KV_METADATA {source: 'simulator'})");
        }

        Api.Job imported = Multipart.file(file).run(API, "import").succeeded();
        Api.Job candles = API.run("candles", "{'source': {'job': '" + imported.id() + "'}}")
                .succeeded();

        assertThat(candles.json().get("source").asText()).isEqualTo("simulator");
        assertThat(candles.get("files").json().at("/metadata/source").asText()).isEqualTo("simulator");
        assertThat(Multipart.file(GOOD).run(API, "import").json().get("source").asText())
                .isEqualTo("upload");
    }

    @Test
    void tradesAndBarsAreReadIntoOurColumns() throws IOException, InterruptedException {
        MarketData trades = marketData(
                "{\"S\":\"A\",\"t\":\"2024-01-02T14:30:00.000000007Z\",\"p\":1.5,\"s\":3,\"c\":[\"@\",\"T\"]}\n");
        MarketData bars = marketData("Ticker;Date;Open;High;Low;Close;Volume\nA;2024-01-02;1;3;0,5;2;0,25\n");

        assertThat(trades.kind()).isEqualTo(RecordKind.TRADES);
        assertThat(trades.rows().toJSON().collectAsList())
                .containsExactly("{\"symbol\":\"A\",\"time\":\"2024-01-02T14:30:00.000Z\",\"price\":1.5,\"size\":3,"
                        + "\"conditions\":\"@,T\",\"time_ns\":1704205800000000007}");
        assertThat(bars.kind()).isEqualTo(RecordKind.BARS);
        assertThat(bars.rows().toJSON().collectAsList())
                .containsExactly("{\"symbol\":\"A\",\"time\":\"2024-01-02T00:00:00.000Z\",\"open\":1.0,\"high\":3.0,"
                        + "\"low\":0.5,\"close\":2.0,\"volume\":0.25}");
    }

    private static MarketData marketData(String text) throws IOException, InterruptedException {
        Uploads uploads = SERVICE.getBean(Uploads.class);
        Folder folder = new Folder(Scratch.folder("upload"));
        uploads.store(new MockPart("file", "data", text.getBytes(UTF_8)), folder);
        return MarketData.read(uploads, folder, Map.of());
    }

    private static String refusal(Multipart form) {
        return form.post(API, "/jobs/import").problem(400, "INVALID_REQUEST");
    }
}
