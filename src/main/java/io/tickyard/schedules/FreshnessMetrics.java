package io.tickyard.schedules;

import com.google.common.primitives.Longs;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.tickyard.platform.Threads;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.coverage.Freshness;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Publishes how current each table is. It looks on a thread of its own, so that a scrape never waits for a warehouse. */
@Component
final class FreshnessMetrics implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FreshnessMetrics.class);
    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(5);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);
    /** A pause is this many times as long as the look before it. */
    private static final int IDLE_SHARE = 50;

    private final TableCatalog catalog;
    private final Tables tables;
    private final ScheduleStore schedules;
    private final MultiGauge daysBehind;
    private final MultiGauge completeUntil;
    private final Map<TableName, Freshness> known = new ConcurrentHashMap<>();
    private final Thread thread = Threads.daemon("freshness", this::watch);

    FreshnessMetrics(TableCatalog catalog, Tables tables, ScheduleStore schedules, MeterRegistry registry) {
        this.catalog = catalog;
        this.tables = tables;
        this.schedules = schedules;
        this.daysBehind = MultiGauge.builder("tickyard.table.trading.days.behind")
                .description("The trading days that have closed since the table was last complete")
                .register(registry);
        this.completeUntil = MultiGauge.builder("tickyard.table.complete.until.timestamp.seconds")
                .description("Up to when the table is complete")
                .register(registry);
    }

    @EventListener(ApplicationReadyEvent.class)
    void start() {
        thread.start();
    }

    private void watch() {
        try {
            while (true) {
                long began = System.nanoTime();
                try {
                    look();
                } catch (RuntimeException e) {
                    LOG.debug("The tables could not be listed: {}", e.toString());
                }
                TimeUnit.NANOSECONDS.sleep(Longs.constrainToRange(
                        (System.nanoTime() - began) * IDLE_SHARE, SHORTEST_PAUSE.toNanos(), LONGEST_PAUSE.toNanos()));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    synchronized void look() {
        Set<TableName> names = Set.copyOf(catalog.names());
        known.keySet().retainAll(names);
        names.forEach(this::lookAt);
        Set<TableName> scheduled = schedules.all().stream()
                .filter(schedule -> !schedule.history().paused())
                .flatMap(schedule -> schedule.tables().stream())
                .collect(Collectors.toSet());
        publish(daysBehind, scheduled, Freshness::tradingDaysBehind);
        publish(completeUntil, scheduled, freshness ->
                (double) freshness.completeUntil().getEpochSecond());
    }

    /** A table that cannot be read keeps its last values: an alert must not end because the warehouse is away. */
    private void lookAt(TableName name) {
        try {
            tables.freshness(name).ifPresentOrElse(freshness -> known.put(name, freshness), () -> known.remove(name));
        } catch (RuntimeException e) {
            LOG.debug("The freshness of table {} could not be read: {}", name, e.toString());
        }
    }

    private void publish(MultiGauge gauge, Set<TableName> scheduled, ToDoubleFunction<Freshness> value) {
        gauge.register(known.keySet().stream()
                .<MultiGauge.Row<?>>map(name -> MultiGauge.Row.of(
                        Tags.of("table", name.toString(), "scheduled", String.valueOf(scheduled.contains(name))),
                        () -> Optional.ofNullable(known.get(name))
                                .map(value::applyAsDouble)
                                .orElse(Double.NaN)))
                .toList());
    }

    @Override
    public void close() {
        thread.interrupt();
    }
}
