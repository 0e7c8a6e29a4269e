package io.tickyard.benchmark;

import static io.tickyard.benchmark.Figures.race;
import static io.tickyard.benchmark.Figures.report;
import static io.tickyard.testing.TableApi.bars;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tickyard.testing.Api.Job;
import io.tickyard.testing.Command;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rows route of a warm service, as Arrow over loopback, against DuckDB in this process on the table's files. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RowsBenchmark {
    private static final String ONE_DAY = "symbols=BUSYK&start=2024-06-12&end=2024-06-12";

    private static final List<String> MORE_SYMBOLS = Work.named("MORE", 180);

    private SimulatorProcess simulator;
    private ServiceProcess service;
    private ArrowCounter counter;
    private TableApi minutes;

    @BeforeAll
    void start() throws Exception {
        Map<String, Integer> trades = new HashMap<>(Work.TRADES_A_DAY);
        MORE_SYMBOLS.forEach(symbol -> trades.put(symbol, 400_000));
        simulator = new SimulatorProcess(trades);
        service = new ServiceProcess(simulator.url()).jvmFlags("-Xmx1g").start();
        counter = new ArrowCounter();
        minutes = new TableApi(service.api(), "minutes");
        minutes.write("sync", "bars", Work.YEAR_OF_MINUTES.fields());
    }

    @AfterAll
    void stop() throws SQLException {
        counter.close();
        service.close();
        simulator.close();
    }

    private long read(TableApi table, String query) throws IOException {
        return counter.download(service.api(), table.path() + "/rows?format=arrow&" + query);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "The whole table | 5 | | true",
                "A symbol's year | 100 | symbols=BUSYK | symbol = 'BUSYK'",
                "A symbol's day | 500 | " + ONE_DAY
                        + " | symbol = 'BUSYK' AND time BETWEEN '2024-06-12 04:00:00Z' AND '2024-06-13 03:59:59Z'"
            })
    void againstDuckDb(String what, int warmUps, String query, String condition) throws Exception {
        String sql = "FROM " + ArrowCounter.filesOf(minutes) + " WHERE " + condition;
        long rows = counter.query(sql);
        double[] seconds = race(
                warmUps,
                () -> assertThat(read(minutes, Objects.toString(query, "")))
                        .isPositive()
                        .isEqualTo(rows),
                () -> assertThat(counter.query(sql + " ORDER BY symbol, time")).isEqualTo(rows),
                () -> assertThat(counter.query(sql)).isEqualTo(rows));
        report(
                "%s, %d rows: %.1f ms; DuckDB in order %.1f ms (%.2f times), in no order %.1f ms (%.2f times)",
                what,
                rows,
                1e3 * seconds[0],
                1e3 * seconds[1],
                seconds[0] / seconds[1],
                1e3 * seconds[2],
                seconds[0] / seconds[2]);
    }

    /** Ten times the symbols, so ten times the row groups in each month. */
    @Test
    void aDayInATableTenTimesTheSize() throws Exception {
        TableApi large = new TableApi(service.api(), "ten_times");
        List<String> symbols = Stream.concat(Work.YEAR_OF_MINUTES.symbols().stream(), MORE_SYMBOLS.stream())
                .toList();
        Job sync = service.api()
                .submit(
                        "bars",
                        large.body("sync", bars("1Min", String.join(",", symbols), "2024-01-01", "2024-12-31")));
        await().atMost(Duration.ofMinutes(20))
                .until(() -> sync.awaitEnd().state().equals("SUCCEEDED"));
        long rows = read(minutes, ONE_DAY);
        double[] seconds = race(
                500,
                () -> assertThat(read(large, ONE_DAY)).isEqualTo(rows),
                () -> assertThat(read(minutes, ONE_DAY)).isEqualTo(rows));
        report(
                "A symbol's day among %s rows: %.1f ms, against %.1f ms among %s (%.2f times)",
                large.describe().path("rows"),
                1e3 * seconds[0],
                1e3 * seconds[1],
                minutes.describe().path("rows"),
                seconds[0] / seconds[1]);
    }

    @Test
    void besidePolarsArcticDbAndAlpacaPy() {
        Path venv = Scratch.folder("peers");
        Command.run(List.of("python3", "-m", "venv", venv.toString()));
        Command.run(List.of(
                venv + "/bin/pip",
                "install",
                "--quiet",
                "--requirement=src/test/resources/benchmark/requirements.txt",
                "./python"));
        Command.run(List.of(
                        venv + "/bin/python",
                        "src/test/python/peers.py",
                        service.api().url().toString(),
                        simulator.url().toString(),
                        String.valueOf(Figures.RUNS)))
                .lines()
                .forEach(line -> report("%s", line));
    }
}
