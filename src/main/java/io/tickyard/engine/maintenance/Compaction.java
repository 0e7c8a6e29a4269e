package io.tickyard.engine.maintenance;

import com.google.common.collect.Lists;
import io.tickyard.engine.FrameSort;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.scan.SparkFallbackReader;
import io.tickyard.engine.write.DataFileTask;
import io.tickyard.engine.write.RegionReader;
import io.tickyard.storage.formats.ParquetEncoder;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableLocks;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.coverage.CoverageFiles;
import io.tickyard.storage.tables.files.DataFileReads;
import io.tickyard.storage.tables.files.SortedFiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.RewriteFiles;
import org.apache.iceberg.Table;
import org.apache.iceberg.exceptions.ValidationException;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.util.BinPacking;

/**
 * Merges each partition's small files, and writes anew those that the ordered read cannot take or skip through. It
 * writes without the table's lock, and takes that only to commit, a round at a time, so writers hardly wait.
 */
final class Compaction {
    private static final double SHARE_OF_A_FULL_FILE = 0.75;
    private static final int TASKS_A_CORE_AND_ROUND = 2;

    private final TableCatalog catalog;
    private final TableLocks locks;
    private final SparkEngine spark;
    private final TableName name;
    private long removed;
    private long added;

    /** Which files are rewritten. Those that are nearly full and well laid out never are. */
    enum FileChoice {
        ALL,
        /** Only those that {@link CompactionTiers} chooses. */
        TIERED
    }

    Compaction(TableCatalog catalog, TableLocks locks, SparkEngine spark, TableName name) {
        this.catalog = catalog;
        this.locks = locks;
        this.spark = spark;
        this.name = name;
    }

    Map<String, Long> run(FileChoice scope) throws IOException, InterruptedException {
        Table table = catalog.get(name);
        DataFileTask task = DataFileTask.of(table, Map.of(), table.sortOrder(), Long.MAX_VALUE);
        List<List<List<DataFile>>> hands = plan(table, task, scope);
        for (List<List<List<DataFile>>> round : Lists.partition(hands, spark.cores() * TASKS_A_CORE_AND_ROUND)) {
            commit(table, flat(flat(round)), write(table, task, round));
        }
        return Map.of("removedFiles", removed, "addedFiles", added);
    }

    /** Groups of sorted files are merged. Spark sorts the others. */
    private List<DataFile> write(Table table, DataFileTask task, List<List<List<DataFile>>> hands)
            throws InterruptedException {
        Predicate<DataFile> sorted = SortedFiles.sorted(table, table.schema());
        boolean series = SortedFiles.isSeriesOrder(table.sortOrder(), table.schema());
        Predicate<List<DataFile>> mergeable = group -> series
                && group.stream().allMatch(sorted)
                && group.stream().allMatch(file -> file.specId() == table.spec().specId());
        List<DataFile> files = new ArrayList<>(task.merge(
                spark,
                flat(hands).stream()
                        .filter(mergeable)
                        .map(group ->
                                SortedFiles.runs(table.io(), group, table.schema(), new SparkFallbackReader(spark)))
                        .toList()));
        List<List<DataFile>> others = hands.stream()
                .map(hand -> flat(hand.stream().filter(mergeable.negate()).toList()))
                .filter(hand -> !hand.isEmpty())
                .toList();
        if (!others.isEmpty()) {
            files.addAll(task.sort(spark, new RegionReader(spark, table).whole(others), FrameSort.Spread.AS_THEY_ARE));
        }
        return files;
    }

    /** For each task, groups of files that merge into one: several groups where they are small. */
    private static List<List<List<DataFile>>> plan(Table table, DataFileTask task, FileChoice scope)
            throws IOException {
        Predicate<DataFile> marked = SortedFiles.marked(table, table.schema());
        boolean series = task.writesSeries();
        Predicate<DataFile> outdated = file -> scope == FileChoice.ALL
                && series
                && (!marked.test(file)
                        || file.recordCount() > (long) SortedFiles.groups(file) * ParquetEncoder.MOST_ROWS_A_GROUP);
        Map<String, List<DataFile>> partitions = new TreeMap<>();
        Set<DataFile> candidates = new HashSet<>();
        for (FileScanTask scan : SortedFiles.scan(table.newScan(), table.schema(), Selection.ALL)) {
            DataFile file = scan.file();
            boolean small = file.fileSizeInBytes() <= SHARE_OF_A_FULL_FILE * task.mostBytes()
                    && file.recordCount() < task.mostRows();
            if (DataFileReads.isPlain(scan) && (small || outdated.test(file))) {
                candidates.add(file);
            }
            partitions
                    .computeIfAbsent(scan.spec().partitionToPath(file.partition()), path -> new ArrayList<>())
                    .add(file);
        }
        CompactionTiers tiers = CompactionTiers.of(table);
        List<List<DataFile>> groups = partitions.values().stream()
                .map(files -> scope == FileChoice.TIERED
                        ? tiers.choose(files, candidates::contains)
                        : files.stream().filter(candidates::contains).toList())
                .flatMap(files -> new BinPacking.ListPacker<DataFile>(task.mostBytes(), 1, false)
                        .pack(files, DataFile::fileSizeInBytes).stream())
                .filter(group -> group.stream().anyMatch(outdated)
                        || group.size() > Math.max(1, Math.ceil(DataFileReads.rows(group) / (double) task.mostRows())))
                .toList();
        return new BinPacking.ListPacker<List<DataFile>>(task.mostBytes(), 1, false).pack(groups, Compaction::bytes);
    }

    private static <T> List<T> flat(List<List<T>> lists) {
        return lists.stream().flatMap(List::stream).toList();
    }

    /** A round whose files a writer has replaced meanwhile is given up: the writer wins. */
    private void commit(Table planned, List<DataFile> small, List<DataFile> merged)
            throws IOException, InterruptedException {
        if (DataFileReads.rows(small) != DataFileReads.rows(merged)) {
            throw new IllegalStateException(
                    "Compacted " + DataFileReads.rows(small) + " rows into " + DataFileReads.rows(merged));
        }
        try (TableLocks.Turn ignored = locks.write(name)) {
            Table table = catalog.get(name);
            Set<String> live = DataFileReads.plan(table, Expressions.alwaysTrue()).stream()
                    .filter(DataFileReads::isPlain)
                    .map(scan -> scan.file().location())
                    .collect(Collectors.toSet());
            if (!small.stream().map(DataFile::location).allMatch(live::contains)) {
                merged.forEach(file -> planned.io().deleteFile(file.location()));
                return;
            }
            RewriteFiles rewrite = table.newRewrite()
                    .validateFromSnapshot(table.currentSnapshot().snapshotId());
            small.forEach(rewrite::deleteFile);
            merged.forEach(rewrite::addFile);
            CoverageFiles.carry(table, rewrite);
            try {
                rewrite.commit();
            } catch (ValidationException anotherProgramWon) {
                merged.forEach(file -> planned.io().deleteFile(file.location()));
                return;
            }
            removed += small.size();
            added += merged.size();
        }
    }

    static long bytes(List<DataFile> files) {
        return files.stream().mapToLong(DataFile::fileSizeInBytes).sum();
    }
}
