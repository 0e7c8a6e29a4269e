package io.tickyard.uploads;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.storage.results.Manifest;
import io.tickyard.testing.Api;
import io.tickyard.testing.ExchangeFile;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.ServiceProcess;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

/** Uploads to the packaged service: through a kill, and at their limits. */
class UploadsIT {
    @Test
    void anAcceptedUploadSurvivesAKillAndAnUnacceptedOneIsSweptAway() throws IOException {
        Path file = ExchangeFile.write(600_000);
        try (AlpacaSimulator alpaca = AlpacaSimulator.start();
                ServiceProcess service = new ServiceProcess(alpaca.url()).start()) {
            String unknown = issuedButUnknownId(service.api());
            String id = Multipart.file(file).submit(service.api(), "candles").id();
            service.kill();
            Path warehouse = service.data().resolve("warehouse");
            assertThat(warehouse.resolve("results").resolve(id).resolve(Manifest.NAME))
                    .doesNotExist();
            Path stray = Files.createDirectories(warehouse.resolve("staging").resolve(unknown));
            Files.writeString(stray.resolve("upload"), "stored just before a crash");

            service.set("tickyard.uploads.max-size", "2MB")
                    .set("tickyard.uploads.max-unpacked-size", "3MB")
                    .start();
            Api.Job job = service.job(id).awaitEnd().succeeded();

            ExchangeFile.assertSameCandles(
                    "'" + job.download("parquet") + "'", "(" + ExchangeFile.candles(file, 300) + ")");
            await().untilAsserted(() -> assertThat(warehouse.resolve("staging")).isEmptyDirectory());
            refusesWhatIsOverTheLimits(service);
        }
    }

    /** Like the id of an upload that a crash cut off: the store gave it out, and has no such job. */
    private static String issuedButUnknownId(Api api) {
        Api.Job job = Multipart.file("a,b\n1,2\n").run(api, "import").succeeded();
        api.delete(job.path()).expect(204);
        return job.id();
    }

    private static void refusesWhatIsOverTheLimits(ServiceProcess service) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write("a,1\n".repeat(1_000_000).getBytes(UTF_8));
        }

        assertThat(Multipart.file("a,1\n".repeat(600_000))
                        .post(service.api(), "/jobs/import")
                        .problem(413, "BODY_TOO_LARGE"))
                .contains("2 MB for a file (tickyard.uploads.max-size)");
        assertThat(Multipart.file(packed.toByteArray())
                        .run(service.api(), "import")
                        .failedWith("LIMIT_EXCEEDED"))
                .contains("unpacks to over 3 MB");
        await().untilAsserted(() ->
                assertThat(service.data().resolve("scratch/uploads")).isEmptyDirectory());
    }
}
