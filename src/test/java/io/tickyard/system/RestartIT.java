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
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RestartIT extends PackagedService {
    private static final List<String> SYMBOLS = List.of("AAPL", "IBM");
    private static final String OURS = "pg_stat_activity WHERE datname = current_database()";
    private static final String END_THE_OTHERS =
            "SELECT pg_terminate_backend(pid, 30000) FROM " + OURS + " AND pid <> pg_backend_pid()";

    @ParameterizedTest
    @ValueSource(strings = {"SQLite", "PostgreSQL"})
    void oneProcessOwnsTheStoreAndItsJobsOutliveIt(String store) throws IOException, SQLException {
        String url = store.equals("SQLite")
                ? "jdbc:sqlite:" + Scratch.folder("store").resolve("jobs.db")
                : Postgres.newDatabase();
        service.set("spring.datasource.url", url)
                .set("tickyard.alpaca.max-in-flight", 2)
                .start();
        Api.Job earlier = service.api().run("bars", SMALL).succeeded();
        String download = earlier.get("result?format=csv").text();
        if (store.equals("PostgreSQL")) {
            loseEveryConnection(url);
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

    @Test
    void aSparkThatCannotStartLeavesNoJobRunningForever() {
        assertThat(service.jvmFlags("-Xmx256m").refusal()).contains("-Xmx1g").doesNotContain("\tat ");

        service.jvmFlags("-Xmx1g", "-XX:TieredStopAtLevel=1")
                .set("tickyard.spark.conf.serializer", "no.such.Serializer")
                .start();

        service.api().run("bars", SMALL).failedWith("INTERNAL_ERROR");
        assertThat(service.log()).contains("no.such.Serializer");
    }

    @Test
    void aRequestThatLosesItsConnectionSaysSoAndTheNextIsAnswered() throws SQLException {
        String url = Postgres.newDatabase();
        Api api = service.set("spring.datasource.url", url).start().api();
        CompletableFuture<Api.Reply> cutOff;

        try (Connection store = DriverManager.getConnection(url);
                Statement statement = store.createStatement()) {
            statement.execute("BEGIN; LOCK TABLE jobs");
            cutOff = CompletableFuture.supplyAsync(() -> api.get("/jobs"));
            soon().until(() -> Postgres.any(url, OURS + " AND wait_event_type = 'Lock' AND query LIKE '%DESC%'"));
            statement.execute(END_THE_OTHERS);
        }

        assertThat(cutOff.join().problem(500, "STORAGE_FAILED")).contains("spring.datasource.url");
        soon().until(() -> api.get("/jobs").status() == 200);
    }

    /** One of them is in the middle of a statement. The lock goes too, and the service must take it again. */
    private static void loseEveryConnection(String url) throws SQLException {
        try (Connection store = DriverManager.getConnection(url);
                Statement statement = store.createStatement()) {
            statement.execute("BEGIN; LOCK TABLE jobs");
            soon().until(() -> Postgres.any(url, OURS + " AND wait_event_type = 'Lock'"));
            statement.execute(END_THE_OTHERS);
        }
        soon().until(() ->
                Postgres.any(url, OURS + " AND pid IN (SELECT pid FROM pg_locks WHERE locktype = 'advisory')"));
    }
}
