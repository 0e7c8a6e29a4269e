package io.tickyard.schedules;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.search.Search;
import io.tickyard.schedules.ScheduleRun.RunState;
import java.time.Clock;
import java.time.Instant;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** Publishes how each schedule stands. Its counters start at zero, so that {@code increase()} sees the first event. */
@Component
final class ScheduleMetrics {
    private static final String TAG = "schedule";

    private final ScheduleStore store;
    private final Clock clock;
    private final MeterRegistry registry;

    ScheduleMetrics(ScheduleStore store, Clock clock, MeterRegistry registry) {
        this.store = store;
        this.clock = clock;
        this.registry = registry;
        store.all().forEach(schedule -> watch(schedule.name()));
    }

    void watch(String name) {
        if (registry.find("tickyard.schedule.paused").tag(TAG, name).gauge() != null) {
            return;
        }
        gauge(name, "paused", "1 while it is paused", its -> its.history().paused() ? 1 : 0);
        gauge(name, "overdue", "1 while it is overdue", its -> its.isOverdue(clock.instant()) ? 1 : 0);
        gauge(name, "last.success.timestamp.seconds", "When a run last succeeded; 0 if none has", its -> {
            Instant time = its.history().lastSuccess();
            return time == null ? 0 : (double) time.getEpochSecond();
        });
        Stream.of(RunState.SUCCEEDED, RunState.FAILED, RunState.CANCELLED, RunState.SKIPPED)
                .forEach(state -> runs(name, state));
    }

    void ended(String name, RunState state) {
        runs(name, state).increment();
    }

    void forget(String name) {
        Search.in(registry).tag(TAG, name).meters().forEach(registry::remove);
    }

    private void gauge(String name, String metric, String description, ToDoubleFunction<Schedule> value) {
        Gauge.builder(
                        "tickyard.schedule." + metric,
                        () -> store.find(name).map(value::applyAsDouble).orElse(Double.NaN))
                .description(description)
                .tag(TAG, name)
                .register(registry);
    }

    private Counter runs(String name, RunState state) {
        return Counter.builder("tickyard.schedule.runs")
                .description("Runs, by how they ended")
                .tags(TAG, name, "state", state.label())
                .register(registry);
    }
}
