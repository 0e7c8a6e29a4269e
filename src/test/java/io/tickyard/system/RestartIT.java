package io.tickyard.system;

import static io.tickyard.testing.Expected.assertSameRows;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api;
import io.tickyard.testing.Postgres;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RestartIT extends PackagedService {
    private static final List<String> SYMBOLS = List.of("AAPL", "IBM");

    @ParameterizedTest
    @ValueSource(strings = {"SQLite", "PostgreSQL"})
    void oneProcessOwnsTheStoreAndItsJobsOutliveIt(String store) throws IOException {
        String url = store.equals("SQLite")
                ? "jdbc:sqlite:" + Scratch.folder("store").resolve("jobs.db")
                : Postgres.newDatabase();
        service.set("spring.datasource.url", url)
                .set("tickyard.alpaca.max-in-flight", 2)
                .start();
        Api.Job earlier = service.api().run("bars", SMALL).succeeded();
        String download = earlier.get("result?format=csv").text();
        if (store.equals("PostgreSQL")) {
            // Losing every connection loses the lock too, which the service must take again.
            Postgres.execute(
                    url,
                    "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()");
            soon().ignoreExceptions()
                    .untilAsserted(
                            () -> Postgres.execute(
                                    url,
                                    "SELECT 1 / count(*) FROM pg_locks WHERE locktype = 'advisory' AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"));
        }

        try (ServiceProcess second = new ServiceProcess(alpaca.url()).set("spring.datasource.url", url)) {
            assertThat(second.refusal())
                    .contains("Another Tickyard process is already using")
                    .doesNotContain("\tat ");
        }

        alpaca.settings().latency(Duration.ofMillis(500));
        Api.Job job = service.api().with("Idempotency-Key", "backfill").submit("bars", hourBars(SYMBOLS));
        soon().until(() -> job.poll().json().at("/progress/rows").asLong() > 0);
        service.terminate();
        assertThat(service.log()).doesNotContain("ERROR", "Exception");
        Path litter = Files.createDirectories(service.data().resolve("warehouse/staging/" + earlier.id()));
        alpaca.settings().latency(Duration.ZERO);

        service.start();

        assertThat(service.api()
                        .with("Idempotency-Key", "backfill")
                        .submit("bars", hourBars(SYMBOLS))
                        .id())
                .isEqualTo(job.id());
        assertSameRows(service.job(job.id()).awaitEnd().succeeded().table(), expectedHourBars(SYMBOLS));
        assertThat(service.log()).contains("Resuming 1 job");
        assertThat(service.job(earlier.id()).get("result?format=csv").text()).isEqualTo(download);
        soon().until(() -> !Files.exists(litter));
    }
}
