package io.tickyard.engine.maintenance;

import com.google.common.collect.Lists;
import io.tickyard.storage.tables.UpkeepPolicy;
import io.tickyard.storage.tables.coverage.CoverageFiles;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.apache.iceberg.HistoryEntry;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;

/**
 * Chooses the snapshots that a policy no longer keeps. A snapshot's age counts from when it stopped being the current
 * one, so the state before last night's write is there however long it had stood.
 */
final class Retention {
    /** A limit on their number spares these, for the sake of other programs' reads, which cannot be seen. */
    private static final Duration YOUNG = Duration.ofHours(1);

    /** An expiry reads every snapshot that stays, so it makes room for a tenth of the limit at a time. */
    private static final int SLACK = 10;

    private Retention() {}

    static List<Snapshot> spent(Table table, UpkeepPolicy policy, Instant now) {
        List<Snapshot> all = Lists.newArrayList(table.snapshots());
        Map<Long, Long> superseded = superseded(table, all);
        Set<Snapshot> covering = Set.copyOf(CoverageFiles.pathFrom(table, table.currentSnapshot()));
        Duration retention = policy.retention();
        Integer most = policy.maxSnapshots();
        int surplus = most == null || all.size() <= most ? 0 : all.size() - most + most / SLACK;
        ToLongFunction<Snapshot> since = snapshot -> superseded.getOrDefault(snapshot.snapshotId(), Long.MAX_VALUE);
        all.sort(Comparator.comparingLong(since));
        List<Snapshot> spent = new ArrayList<>();
        for (Snapshot snapshot : all) {
            Duration age = Duration.between(Instant.ofEpochMilli(since.applyAsLong(snapshot)), now);
            boolean old = retention != null && age.compareTo(retention) >= 0;
            boolean tooMany = spent.size() < surplus && age.compareTo(YOUNG) >= 0;
            if ((old || tooMany) && !covering.contains(snapshot)) {
                spent.add(snapshot);
            }
        }
        return spent;
    }

    /** By snapshot, when it last gave way to another. The current one has no entry. */
    private static Map<Long, Long> superseded(Table table, List<Snapshot> snapshots) {
        Map<Long, Long> times = new HashMap<>();
        List<HistoryEntry> history = table.history();
        // Iceberg forgets all history before a snapshot that has expired. The next commit that is left stands in for
        // it.
        long next = history.isEmpty() ? Long.MAX_VALUE : history.get(0).timestampMillis();
        for (Snapshot snapshot : snapshots.stream()
                .sorted(Comparator.comparingLong(Snapshot::timestampMillis).reversed())
                .toList()) {
            times.put(snapshot.snapshotId(), Math.max(next, snapshot.timestampMillis()));
            next = snapshot.timestampMillis();
        }
        for (int i = 1; i < history.size(); i++) {
            times.put(history.get(i - 1).snapshotId(), history.get(i).timestampMillis());
        }
        if (table.currentSnapshot() != null) {
            times.remove(table.currentSnapshot().snapshotId());
        }
        return times;
    }
}
