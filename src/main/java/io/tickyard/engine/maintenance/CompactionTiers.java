package io.tickyard.engine.maintenance;

import io.tickyard.storage.tables.coverage.CoverageFiles;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.DataOperations;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.util.SnapshotUtil;

/**
 * Chooses the files of a partition that are worth merging unasked. A file is only merged into one at least twice its
 * size, so a row is rewritten a few times in years of nightly commits, and not every tenth night.
 *
 * @param tail the sequence number of the commit whose files stay: the next sync replaces its unsettled rows file by file
 * @param inOrder whether rows of one symbol and time can be in several commits, whose order must then be kept
 */
record CompactionTiers(long tail, boolean inOrder) {
    static final int FEWEST_FILES = 10;

    private static final long NO_TAIL = -1;

    static CompactionTiers of(Table table) {
        if (CoverageFiles.pathFrom(table, table.currentSnapshot()).isEmpty()) {
            return new CompactionTiers(NO_TAIL, true);
        }
        for (Snapshot snapshot : SnapshotUtil.currentAncestors(table)) {
            if (!DataOperations.REPLACE.equals(snapshot.operation())) {
                return new CompactionTiers(snapshot.sequenceNumber(), false);
            }
        }
        return new CompactionTiers(NO_TAIL, false);
    }

    /** @param files all of one partition, as they were stored */
    List<DataFile> choose(List<DataFile> files, Predicate<DataFile> small) {
        List<DataFile> chosen = keepOrder(
                files,
                files.stream()
                        .filter(small.and(file -> !Objects.equals(file.dataSequenceNumber(), tail)))
                        .toList());
        if (chosen.size() < FEWEST_FILES) {
            return List.of();
        }
        while (!chosen.isEmpty()) {
            DataFile largest = Collections.max(chosen, Comparator.comparingLong(DataFile::fileSizeInBytes));
            if (2 * largest.fileSizeInBytes() <= Compaction.bytes(chosen)) {
                break;
            }
            chosen = keepOrder(
                    files,
                    chosen.stream().filter(Predicate.not(largest::equals)).toList());
        }
        return chosen;
    }

    /** A merged file is read after all that stay, so where order matters it can only be made of the last ones. */
    private List<DataFile> keepOrder(List<DataFile> files, List<DataFile> chosen) {
        if (!inOrder) {
            return chosen;
        }
        Set<DataFile> among = Set.copyOf(chosen);
        int first = files.size();
        while (first > 0 && among.contains(files.get(first - 1))) {
            first--;
        }
        return files.subList(first, files.size());
    }
}
