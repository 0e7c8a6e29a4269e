package io.tickyard.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** What a table costs beside files, and what a sync saves. Each time is from POST to SUCCEEDED on a warm service. */
class TableBenchmark {
    private static final int RUNS = 3;

    @Test
    void tablesAgainstFiles() throws IOException {
        try (SimulatorProcess simulator = new SimulatorProcess(Work.TRADES_A_DAY);
                ServiceProcess service =
                        new ServiceProcess(simulator.url()).jvmFlags("-Xmx1g").start()) {
            measure(service.api(), Work.TICKS, "2024-03-08");
            measure(service.api(), Work.DAYS, "2025-01-02");
        }
    }

    private static void measure(Api api, Work work, String nextDay) {
        Work longer = new Work(work.name(), work.symbols(), work.timeframe(), work.firstDay(), nextDay);
        Work.Sums sums = longer.sums();
        TableApi table = new TableApi(api, "measured");
        Map<String, List<Double>> seconds = new LinkedHashMap<>();
        long rows = 0;
        // The first round warms the service up, and has the simulator prepare its pages.
        for (int run = 0; run <= RUNS; run++) {
            if (run == 1) {
                seconds.clear();
            }
            time(seconds, "files", () -> api.run(work.type(), work.body()));
            rows = time(seconds, "first sync", () -> sync(table, work)).rows();
            assertThat(time(seconds, "same again", () -> sync(table, work)).rows())
                    .isZero();
            time(seconds, "one more day", () -> sync(table, longer));
            String sql = "SELECT count(*) AS n, sum(%s) AS shares FROM measured"
                    .formatted(work.timeframe() == null ? "size" : "volume");
            assertThat(time(seconds, "SQL sum", () -> TableApi.query(api, sql)).table())
                    .containsExactly(Map.of("n", sums.rows(), "shares", sums.shares()));
            api.delete(table.path()).expect(204);
        }
        System.out.printf(Locale.ROOT, "FIGURE %s, %,d rows:", work.name(), rows);
        seconds.forEach((step, times) -> System.out.printf(
                Locale.ROOT,
                " %s %.2f s;",
                step,
                times.stream().sorted().toList().get(RUNS / 2)));
        System.out.println();
    }

    private static Api.Job sync(TableApi table, Work work) {
        return table.write("sync", work.type(), work.body().replaceAll("^\\{|}$", ""));
    }

    private static Api.Job time(Map<String, List<Double>> seconds, String step, Supplier<Api.Job> job) {
        long began = System.nanoTime();
        Api.Job done = job.get().succeeded();
        seconds.computeIfAbsent(step, first -> new ArrayList<>()).add((System.nanoTime() - began) / 1e9);
        return done;
    }
}
