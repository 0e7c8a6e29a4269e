package io.tickyard.streams;

import io.tickyard.errors.WarningCode;
import io.tickyard.market.AssetClass;
import io.tickyard.streams.flatten.FlattenProgress;
import io.tickyard.streams.flatten.FlattenTarget;
import io.tickyard.streams.flatten.Flattening;
import io.tickyard.streams.kafka.Kafka;
import io.tickyard.streams.pinot.PinotTable;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a running stream needs beside its rows. Each method is the work of one thread. */
record StreamUpkeep(StreamJournal journal, StreamVitals vitals, Flattening flattening, StreamServices services) {
    private static final Duration INTERVAL = Duration.ofSeconds(1);
    private static final Duration SHORTEST_RATE_WINDOW = Duration.ofSeconds(30);
    private static final int MOST_COMMITS_BETWEEN_TIDYINGS = 200;

    /** Measures lag and rate, and notices records that Kafka has lost before they were read. */
    void watchLag(Runnable healthy) throws InterruptedException {
        StreamDefinition definition = journal.stream().definition();
        Duration window = Collections.max(
                List.of(SHORTEST_RATE_WINDOW, definition.trigger().multipliedBy(6)));
        Kafka kafka = services.shared().kafka();
        while (true) {
            vitals.sample(journal.ledger().counts().allRows(), window);
            // In this order, neither comparison can be set off by the stream's own progress in between.
            Map<Integer, Long> before = flattening.position();
            Map<Integer, Long> earliest = kafka.earliest(definition.topic());
            Map<Integer, Long> latest = kafka.latest(definition.topic());
            Map<Integer, Long> after = flattening.position();
            long lag = 0;
            for (int partition : latest.keySet()) {
                long first = earliest.getOrDefault(partition, 0L);
                long end = latest.getOrDefault(partition, 0L);
                long next = after.getOrDefault(partition, first);
                lag += Math.max(0, end - Math.max(first, next));
                if (next < first) {
                    reportLoss("Kafka deleted offsets " + next + " to " + (first - 1) + " of partition " + partition
                            + " before they were read.");
                } else if (before.getOrDefault(partition, 0L) > end) {
                    reportLoss("Partition " + partition + " went back from offset " + next + " to " + end
                            + ": the topic was made anew, or lost records.");
                }
            }
            vitals.lag(lag);
            healthy.run();
            Thread.sleep(INTERVAL.toMillis());
        }
    }

    private void reportLoss(String message) {
        journal.change(status -> status.warned(WarningCode.RECORDS_LOST, message));
    }

    /** Tidies the tables that have got rows since the last time. The first time, that is all that have any. */
    void tidy(Runnable healthy) throws InterruptedException {
        FlattenTarget target = journal.stream().target();
        Map<String, Long> tidied = Map.of();
        long lastBatch = journal.ledger().lastBatch();
        long lastTime = System.nanoTime();
        while (target.mode().writesIceberg()) {
            Thread.sleep(INTERVAL.toMillis());
            FlattenProgress ledger = journal.ledger();
            boolean due = System.nanoTime() - lastTime
                            > services.settings().tidyInterval().toNanos()
                    || ledger.lastBatch() - lastBatch >= MOST_COMMITS_BETWEEN_TIDYINGS;
            if (due) {
                Map<String, Long> grown = new HashMap<>(ledger.counts().rows());
                grown.entrySet().removeAll(tidied.entrySet());
                services.shared()
                        .tables()
                        .tidy(target, grown.keySet(), services.settings().snapshotRetention());
                tidied = ledger.counts().rows();
                lastBatch = ledger.lastBatch();
                lastTime = System.nanoTime();
                healthy.run();
            }
        }
    }

    void setUpPinot() throws InterruptedException {
        FlattenTarget target = journal.stream().target();
        if (services.pinot().isEnabled() && target.mode().writesKafka()) {
            services.pinot()
                    .ensure(new PinotTable(
                            target.table(),
                            target.flattenedTopic(),
                            services.shared().kafka().connection().bootstrapServers(),
                            target.origin().assetClass() == AssetClass.CRYPTO));
        }
    }
}
