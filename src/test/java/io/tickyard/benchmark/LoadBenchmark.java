package io.tickyard.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceProcess;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** 200 small jobs from 20 clients beside one large job. Any reply but the expected one fails the run. */
class LoadBenchmark {
    private static final int CLIENTS = 20;
    private static final int JOBS_A_CLIENT = 10;

    private final Queue<Double> pollMillis = new ConcurrentLinkedQueue<>();
    private final Queue<Double> jobMillis = new ConcurrentLinkedQueue<>();

    @Test
    void smallJobsBesideALargeOne() throws Exception {
        Work.Sums sums = Work.TEN_TIMES_TICKS.sums();
        ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
        try (SimulatorProcess simulator = new SimulatorProcess(Work.TRADES_A_DAY);
                ServiceProcess service = new ServiceProcess(simulator.url())
                        .set("tickyard.warm-up", true)
                        .jvmFlags("-Xmx1g")
                        .start()) {
            // This run has the simulator prepare the large job's pages.
            Work.TEN_TIMES_TICKS.check(service.api().run("trades", Work.TEN_TIMES_TICKS.body()), sums);
            simulator.set("latency=250ms&rate-model=token-bucket&rate-limit=10000");
            Api.Job large = service.api().submit("trades", Work.TEN_TIMES_TICKS.body());

            for (Future<Integer> client :
                    clients.invokeAll(Stream.<Callable<Integer>>generate(() -> () -> runSmallJobs(service.api()))
                            .limit(CLIENTS)
                            .toList())) {
                assertThat(client.get()).isEqualTo(JOBS_A_CLIENT);
            }

            double fraction = large.poll().json().at("/progress/fraction").asDouble();
            Work.TEN_TIMES_TICKS.check(large.awaitEnd(), sums);
            assertThat(service.api()
                            .get("/jobs?state=SUCCEEDED&limit=1000")
                            .json()
                            .path("jobs"))
                    .hasSize(CLIENTS * JOBS_A_CLIENT);
            System.out.printf(
                    Locale.ROOT,
                    "FIGURE 200 small jobs ended with the large one %.0f%% done. A job: %s. %d polls: %s%n",
                    100 * fraction,
                    percentiles(jobMillis),
                    pollMillis.size(),
                    percentiles(pollMillis));
        } finally {
            clients.shutdownNow();
        }
    }

    private int runSmallJobs(Api api) throws InterruptedException {
        int whole = 0;
        for (int i = 0; i < JOBS_A_CLIENT; i++) {
            long submitted = System.nanoTime();
            Api.Job job = api.submit("bars", Work.A_MONTH.body());
            while (job.json().path("finishedAt").isNull()) {
                Thread.sleep(200);
                long asked = System.nanoTime();
                job = job.poll();
                pollMillis.add((System.nanoTime() - asked) / 1e6);
            }
            jobMillis.add((System.nanoTime() - submitted) / 1e6);
            whole += job.succeeded().get("rows").expect(200).json().path("rows").size() == 20 ? 1 : 0;
        }
        return whole;
    }

    private static String percentiles(Queue<Double> millis) {
        List<Double> sorted = millis.stream().sorted().toList();
        return String.format(
                Locale.ROOT,
                "median %.0f ms, 99th percentile %.0f ms",
                sorted.get(sorted.size() / 2),
                sorted.get(sorted.size() * 99 / 100));
    }
}
