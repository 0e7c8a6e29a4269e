package io.tickyard.benchmark;

import static io.tickyard.benchmark.Figures.RUNS;
import static io.tickyard.benchmark.Figures.peakResidentMegabytes;
import static io.tickyard.benchmark.Figures.race;
import static io.tickyard.benchmark.Figures.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a table costs beside files, and what a sync saves. Each time is from POST to SUCCEEDED on a warm service. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TableBenchmark {
    private SimulatorProcess simulator;

    @BeforeAll
    void start() throws IOException {
        simulator = new SimulatorProcess(Work.TRADES_A_DAY);
    }

    @AfterAll
    void stop() {
        simulator.close();
    }

    private ServiceProcess newService(String heap) {
        return new ServiceProcess(simulator.url()).jvmFlags(heap).start();
    }

    @Test
    void tablesAgainstFiles() throws Exception {
        try (ServiceProcess service = newService("-Xmx1g")) {
            measure(service.api(), Work.TICKS, "2024-03-08");
            measure(service.api(), Work.YEAR_OF_MINUTES, "2025-01-02");
            measure(service.api(), Work.DAYS, "2025-01-02");
        }
    }

    private static void measure(Api api, Work work, String nextDay) throws Exception {
        Work longer = new Work(work.name(), work.symbols(), work.timeframe(), work.firstDay(), nextDay);
        Work.Sums sums = longer.sums();
        TableApi table = new TableApi(api, "measured");
        String sql = "SELECT count(*) AS n, sum(%s) AS shares FROM measured"
                .formatted(work.timeframe() == null ? "size" : "volume");
        Api.Job[] jobs = new Api.Job[2];
        double[] seconds = race(
                3,
                () -> jobs[0] = api.run(work.type(), work.body()).succeeded(),
                () -> jobs[1] = sync(table, work),
                () -> assertThat(sync(table, work).rows()).isZero(),
                () -> sync(table, longer),
                () -> assertThat(TableApi.query(api, sql).table())
                        .containsExactly(Map.of("n", sums.rows(), "shares", sums.shares())),
                () -> api.delete(table.path()).expect(204));
        assertThat(jobs[1].rows()).isEqualTo(jobs[0].rows());
        report(
                "%s, %,d rows: files %.2f s; first sync %.2f s, %.2f times that, and %.2f times the bytes; same again %.2f s;"
                        + " one more day %.2f s; SQL sum %.2f s",
                work.name(),
                jobs[1].rows(),
                seconds[0],
                seconds[1],
                seconds[1] / seconds[0],
                jobs[1].json().at("/result/bytes").asDouble()
                        / jobs[0].json().at("/result/bytes").asDouble(),
                seconds[2],
                seconds[3],
                seconds[4]);
    }

    /** The collector takes what heap it is given, so the smaller one shows what the work needs. */
    @ParameterizedTest
    @ValueSource(strings = {"-Xmx1g", "-Xmx512m"})
    void aFirstSyncOfTenTimesTheTicks(String heap) throws IOException {
        double once = megabytesOfFirstSyncs(Work.TICKS, heap);
        double tenTimes = megabytesOfFirstSyncs(Work.TEN_TIMES_TICKS, heap);
        report(
                "First sync of ten times the ticks, %s: peak resident %.0f MB against %.0f MB (%.2f times)",
                heap, tenTimes, once, tenTimes / once);
    }

    private double megabytesOfFirstSyncs(Work work, String heap) throws IOException {
        long rows = work.sums().rows();
        try (ServiceProcess service = newService(heap)) {
            for (int run = 0; run < RUNS; run++) {
                assertThat(sync(new TableApi(service.api(), "first" + run), work)
                                .rows())
                        .isEqualTo(rows);
            }
            return peakResidentMegabytes(service);
        }
    }

    @Test
    void twoHoles() {
        try (ServiceProcess service = newService("-Xmx1g")) {
            TableApi table = new TableApi(service.api(), "holes");
            List<String> symbols = Work.YEAR_OF_MINUTES.symbols().subList(0, 4);
            sync(table, new Work("Held", symbols, "1Min", "2024-02-01", "2024-02-29"));
            long fewest = Stream.of("01", "03")
                    .map(month -> new Work("Hole", symbols, "1Min", "2024-" + month + "-01", "2024-" + month + "-31"))
                    .mapToLong(hole -> (hole.sums().rows() + 9_999) / 10_000)
                    .sum();
            simulator.takeStats();
            sync(table, new Work("Around", symbols, "1Min", "2024-01-01", "2024-03-31"));
            report(
                    "Two holes of a month in 4 symbols: %d requests for a fewest of %d",
                    simulator.takeStats().get("requests").asLong(), fewest);
        }
    }

    private static Api.Job sync(TableApi table, Work work) {
        return table.write("sync", work.type(), work.fields());
    }
}
