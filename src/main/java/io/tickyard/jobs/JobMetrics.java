package io.tickyard.jobs;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.tickyard.errors.ErrorCode;
import io.tickyard.platform.Probe;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/**
 * Publishes what jobs do, as the store learns of it. Every series starts at zero, since a counter that is born at 1
 * hides its first event from {@code increase()}.
 */
@Component
final class JobMetrics {
    private static final Duration[] BUCKETS = LongStream.of(1, 2, 5, 15, 60, 300, 900, 3600, 4 * 3600, 24 * 3600)
            .mapToObj(Duration::ofSeconds)
            .toArray(Duration[]::new);

    private final MeterRegistry registry;
    private final Map<String, RunningJob> runs = new HashMap<>();

    /** A running job. Its rows are the most it has reported: a task that starts again makes the count dip. */
    private record RunningJob(Timer.Sample clock, long rows, boolean paused) {}

    JobMetrics(JobStore store, JobRunner runner, JobSettings settings, MeterRegistry registry) {
        this.registry = registry;
        Probe<Map<JobState, Long>> counts = new Probe<>("the job counts", store::countByState);
        for (JobState state : JobState.values()) {
            Gauge.builder(
                            "tickyard.jobs",
                            () -> counts.get()
                                    .map(all -> all.getOrDefault(state, 0L).doubleValue())
                                    .orElse(Double.NaN))
                    .description("Jobs in the store")
                    .tag("state", state.name())
                    .register(registry);
        }
        Gauge.builder("tickyard.jobs.paused", this::paused)
                .description("Running jobs whose progress says that they wait")
                .register(registry);
        Gauge.builder("tickyard.jobs.queue.limit", settings::maxQueued)
                .description("Jobs that may be queued")
                .register(registry);
        for (String type : runner.types()) {
            rows(type);
            bytes(type);
            Stream.of(JobState.values()).filter(JobState::hasEnded).forEach(state -> duration(type, state));
        }
        Stream.of(ErrorCode.values()).forEach(this::failures);
        store.onUpdate(this::updated);
    }

    private synchronized void updated(Job job) {
        Progress progress = job.progress();
        RunningJob run = runs.remove(job.id());
        if (run == null && job.state() == JobState.RUNNING) {
            run = new RunningJob(Timer.start(registry), progress.rows(), false);
        }
        if (run == null) {
            return;
        }
        String type = job.ticket().type();
        long most = Math.max(run.rows, progress.rows());
        rows(type).increment((double) (most - run.rows));
        Job.JobEnd end = job.end();
        if (end == null) {
            runs.put(job.id(), new RunningJob(run.clock, most, progress.waiting() != null));
            return;
        }
        run.clock.stop(duration(type, job.state()));
        if (end.result() != null) {
            bytes(type).increment((double) end.result().bytes());
        }
        if (end.error() != null) {
            failures(end.error().code()).increment();
        }
    }

    private synchronized long paused() {
        return runs.values().stream().filter(RunningJob::paused).count();
    }

    private Timer duration(String type, JobState state) {
        return Timer.builder("tickyard.job.duration")
                .description("One run of a job, by how it ended. Time in the queue is not counted")
                .tags("type", type, "state", state.name())
                .serviceLevelObjectives(BUCKETS)
                .register(registry);
    }

    private Counter rows(String type) {
        return Counter.builder("tickyard.job.rows")
                .description("Rows that jobs have reported as progress")
                .tag("type", type)
                .register(registry);
    }

    private Counter bytes(String type) {
        return Counter.builder("tickyard.job.result.bytes")
                .description("The size of finished results")
                .tag("type", type)
                .register(registry);
    }

    private Counter failures(ErrorCode code) {
        return Counter.builder("tickyard.job.failures")
                .description("Jobs that failed, by their error")
                .tags("code", code.name(), "kind", code.kind().name())
                .register(registry);
    }
}
