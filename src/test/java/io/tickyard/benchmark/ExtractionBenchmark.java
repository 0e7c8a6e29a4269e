package io.tickyard.benchmark;

import static io.tickyard.benchmark.Figures.RUNS;
import static io.tickyard.benchmark.Figures.median;
import static io.tickyard.benchmark.Figures.peakResidentMegabytes;
import static io.tickyard.benchmark.Figures.report;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceProcess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Times extractions from POST to SUCCEEDED on a warm service, and checks the rows of every run. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ExtractionBenchmark {

    private static final int PAGE = 10_000;

    private final Map<Work, Work.Sums> sums = new HashMap<>();
    private SimulatorProcess simulator;
    private ServiceProcess service;

    @BeforeAll
    void start() throws IOException {
        simulator = new SimulatorProcess(Work.TRADES_A_DAY);
        service = newService();
    }

    @BeforeEach
    void topPlan() {
        simulator.set("latency=0ms&rate-model=token-bucket&rate-limit=10000");
    }

    @AfterAll
    void stop() {
        service.close();
        simulator.close();
    }

    @Test
    void ticksWithoutLatency() throws Exception {
        Peers peers = new Peers(Work.TICKS, sums(Work.TICKS).rows());
        warm(service, Work.TICKS, 8);
        peers.duckDb();
        // These two runs prepare the SDK's pages. Only its better setting is then run beside the service.
        int concurrency = peers.sdk(simulator.url(), 1) <= peers.sdk(simulator.url(), 16) ? 1 : 16;
        List<Double> ours = new ArrayList<>();
        List<Double> duckDb = new ArrayList<>();
        List<Double> sdk = new ArrayList<>();
        for (int run = 0; run < RUNS; run++) {
            ours.add(seconds(service, Work.TICKS));
            duckDb.add(peers.duckDb());
            sdk.add(peers.sdk(simulator.url(), concurrency));
        }
        report(
                "Ticks, %,d rows, no latency: %.2f s. SDK at concurrency %d %.1f s, %.1f times ours."
                        + " DuckDB %.2f s, ours %.2f times that",
                sums(Work.TICKS).rows(),
                median(ours),
                concurrency,
                median(sdk),
                median(sdk) / median(ours),
                median(duckDb),
                median(ours) / median(duckDb));
    }

    @Test
    void ticksAtAQuarterSecondAPage() {
        againstAWalk(Work.TICKS, 250, RUNS);
    }

    @Test
    void minuteBarsAtTwoSecondsAPage() {
        againstAWalk(Work.MANY_MINUTES, 2000, Math.min(RUNS, 3));
    }

    /** A walk takes at least its pages times the latency, which is what it is credited with. */
    private void againstAWalk(Work work, int latencyMillis, int runs) {
        warm(service, work, 2);
        simulator.set("latency=" + latencyMillis + "ms");
        double ours = medianSeconds(service, work, runs);
        long pages = pages(work);
        double walk = pages * latencyMillis / 1000.0;
        report(
                "%s, %d ms a page: %.2f s. A walk of its %d pages %.0f s, %.1f times ours",
                work.name(), latencyMillis, ours, pages, walk, walk / ours);
    }

    @Test
    void freePlanAsATokenBucket() {
        onTheFreePlan("token-bucket");
    }

    @Test
    void freePlanAsAFixedWindow() {
        onTheFreePlan("fixed-window");
    }

    /** The works follow each other, so that the later ones meet a budget that is used up. */
    private void onTheFreePlan(String model) {
        simulator.set("rate-limit=200&rate-model=" + model);
        try (ServiceProcess fresh = newService()) {
            for (Work work : List.of(Work.DAYS, Work.TICKS, Work.MINUTES, Work.HOURS)) {
                long fewest = pages(work.equals(Work.HOURS) ? work.in("1Min") : work);
                simulator.takeStats();
                double seconds = seconds(fresh, work);
                JsonNode stats = simulator.takeStats();
                long requests = stats.get("requests").asLong();
                report(
                        "Free plan, %s, %s: %d requests for a fewest of %d (%.2f times), %d answered 429, %.0f s",
                        model,
                        work.name(),
                        requests,
                        fewest,
                        requests / (double) fewest,
                        stats.at("/countsByStatus/429").asLong(),
                        seconds);
            }
        }
    }

    @Test
    void tenTimesTheTicks() throws IOException {
        double[] seconds = new double[2];
        double[] megabytes = new double[2];
        List<Work> works = List.of(Work.TICKS, Work.TEN_TIMES_TICKS);
        for (int i = 0; i < 2; i++) {
            try (ServiceProcess fresh = newService()) {
                warm(fresh, works.get(i), i == 0 ? 3 : 1);
                seconds[i] = medianSeconds(fresh, works.get(i), RUNS);
                megabytes[i] = peakResidentMegabytes(fresh);
            }
        }
        report(
                "Ten times ticks, %,d rows, -Xmx1g: %.1f s against %.2f s (%.1f times); peak resident %.0f MB against"
                        + " %.0f MB (%.2f times)",
                sums(Work.TEN_TIMES_TICKS).rows(),
                seconds[1],
                seconds[0],
                seconds[1] / seconds[0],
                megabytes[1],
                megabytes[0],
                megabytes[1] / megabytes[0]);
    }

    @Test
    void aSmallJob() {
        try (ServiceProcess fresh = newService()) {
            double first = seconds(fresh, Work.A_MONTH);
            report(
                    "%s, no latency: %.2f s as the first job after a start, then %.2f s",
                    Work.A_MONTH.name(), first, medianSeconds(fresh, Work.A_MONTH, 9));
        }
    }

    @Test
    void dryRuns() {
        for (Work work : List.of(Work.TICKS, Work.DAYS, Work.MINUTES, Work.HOURS, Work.A_MONTH)) {
            JsonNode estimate = service.api()
                    .post("/jobs/" + work.type() + "?dryRun=true", work.body())
                    .expect(200)
                    .json();
            Api.Job job = service.api().run(work.type(), work.body());
            report(
                    "Dry run, %s: rows %+.1f%%, requests %+.1f%%, bytes %+.0f%%",
                    work.name(),
                    error(estimate.get("rows"), job.json().at("/result/rows")),
                    error(estimate.get("requests"), job.json().at("/progress/requests")),
                    error(estimate.get("bytes"), job.json().at("/result/bytes")));
            work.check(job, sums(work));
        }
    }

    private static double error(JsonNode estimate, JsonNode actual) {
        return 100 * (estimate.asDouble() / actual.asDouble() - 1);
    }

    private ServiceProcess newService() {
        return new ServiceProcess(simulator.url())
                .set("tickyard.warm-up", true)
                .jvmFlags("-Xmx1g")
                .start();
    }

    private Work.Sums sums(Work work) {
        return sums.computeIfAbsent(work, Work::sums);
    }

    private long pages(Work work) {
        return (sums(work).rows() + PAGE - 1) / PAGE;
    }

    /** The first run also has the simulator prepare the pages. */
    private void warm(ServiceProcess on, Work work, int runs) {
        medianSeconds(on, work, runs);
    }

    private double medianSeconds(ServiceProcess on, Work work, int runs) {
        List<Double> seconds = new ArrayList<>();
        for (int run = 0; run < runs; run++) {
            seconds.add(seconds(on, work));
        }
        return median(seconds);
    }

    private double seconds(ServiceProcess on, Work work) {
        Work.Sums expected = sums(work);
        long began = System.nanoTime();
        Api.Job job = on.api().run(work.type(), work.body());
        double seconds = (System.nanoTime() - began) / 1e9;
        work.check(job, expected);
        return seconds;
    }
}
