package io.tickyard.benchmark;

import static io.tickyard.benchmark.Figures.race;
import static io.tickyard.benchmark.Figures.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Rows on their way out of a warm service, over loopback, against DuckDB in this process on the same Parquet files. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ReadBenchmark {
    private static final int WARM_UPS = 10;

    private SimulatorProcess simulator;
    private ServiceProcess service;
    private ArrowCounter counter;
    private Api.Job trades;
    private Path parquet;

    @BeforeAll
    void start() throws Exception {
        simulator = new SimulatorProcess(Work.TRADES_A_DAY);
        service = new ServiceProcess(simulator.url()).jvmFlags("-Xmx1g").start();
        counter = new ArrowCounter();
        trades = service.api().run("trades", Work.TICKS.body()).succeeded();
        parquet = trades.download("parquet");
    }

    @AfterAll
    void stop() throws SQLException {
        counter.close();
        service.close();
        simulator.close();
    }

    @Test
    void aResultAsArrow() throws Exception {
        compare(
                "A result as Arrow",
                race(
                        WARM_UPS,
                        () -> assertThat(arrowRows(trades)).isEqualTo(trades.rows()),
                        () -> assertThat(counter.query("FROM '" + parquet + "'"))
                                .isEqualTo(trades.rows())));
    }

    @Test
    void aResultAsCsv() throws Exception {
        Path ours = Scratch.folder("csv").resolve("ours.csv");
        compare(
                "A result as CSV",
                race(
                        2,
                        () -> {
                            try (InputStream in = download(trades, "csv");
                                    OutputStream out = Files.newOutputStream(ours)) {
                                IOUtils.copy(in, out, 1 << 18);
                            }
                        },
                        () -> {
                            try (Statement statement = counter.duckDb.createStatement()) {
                                statement.execute("COPY (FROM '%s') TO '%s'"
                                        .formatted(parquet, ours.resolveSibling("theirs.csv")));
                            }
                        }));
        assertThat(DuckDb.query("SELECT count(*) AS n FROM '" + ours + "'"))
                .containsExactly(Map.of("n", trades.rows()));
    }

    @Test
    void aSymbolsYearInOrder() throws Exception {
        Work work = Work.YEAR_OF_MINUTES;
        new TableApi(service.api(), "minutes").write("sync", work.type(), work.fields());
        String files = ArrowCounter.filesOf(new TableApi(service.api(), "minutes"));
        String sql = "SELECT * FROM %s WHERE symbol = 'BUSYK' ORDER BY symbol, time";
        long rows = new Work("One", List.of("BUSYK"), "1Min", work.firstDay(), work.lastDay())
                .sums()
                .rows();
        compare(
                "A symbol's year by SQL, as Arrow",
                race(
                        4 * WARM_UPS,
                        () -> assertThat(arrowRows(TableApi.query(service.api(), sql.formatted("minutes"))))
                                .isEqualTo(rows),
                        () -> assertThat(counter.query(sql.formatted(files))).isEqualTo(rows)));
    }

    private static void compare(String what, double[] seconds) {
        report(
                "%s: %.3f s against DuckDB's %.3f s (%.2f times)",
                what, seconds[0], seconds[1], seconds[0] / seconds[1]);
    }

    private InputStream download(Api.Job job, String format) throws IOException {
        return URI.create(service.api().url() + job.path() + "/result?format=" + format)
                .toURL()
                .openStream();
    }

    private long arrowRows(Api.Job job) throws IOException {
        return counter.download(service.api(), job.path() + "/result?format=arrow");
    }
}
