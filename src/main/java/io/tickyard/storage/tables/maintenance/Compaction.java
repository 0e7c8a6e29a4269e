package io.tickyard.tables;

import io.tickyard.platform.SparkEngine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.RewriteFiles;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.util.BinPacking;

/**
 * Merges each partition's small files. It writes without the table's lock, and takes that only to commit, a round at a
 * time, so writers hardly wait.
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

    Compaction(TableCatalog catalog, TableLocks locks, SparkEngine spark, TableName name) {
        this.catalog = catalog;
        this.locks = locks;
        this.spark = spark;
        this.name = name;
    }

    /** Leaves alone the files that are nearly full, or have more than {@code largest} bytes. */
    Map<String, Long> run(long largest) throws IOException, InterruptedException {
        Table table = catalog.get(name);
        FileTask task = FileTask.of(table, Map.of(), true);
        List<List<DataFile>> hands = plan(table, task, largest);
        int round = spark.cores() * TASKS_A_CORE_AND_ROUND;
        for (int first = 0; first < hands.size(); first += round) {
            List<List<DataFile>> some = hands.subList(first, Math.min(hands.size(), first + round));
            List<DataFile> merged = TableWrite.write(
                    spark,
                    Clustering.arrange(
                            new DataReader(spark, table).whole(some),
                            table,
                            Clustering.Spread.AS_THEY_ARE,
                            Long.MAX_VALUE),
                    task);
            commit(table, some.stream().flatMap(List::stream).toList(), merged);
        }
        return Map.of("removedFiles", removed, "addedFiles", added);
    }

    /** The files for each task: groups that merge into one file, and several such where they are small. */
    private static List<List<DataFile>> plan(Table table, FileTask task, long largest) throws IOException {
        Map<String, List<DataFile>> partitions = new TreeMap<>();
        for (FileScanTask scan : DataReader.files(table, Expressions.alwaysTrue())) {
            DataFile file = scan.file();
            if (DataReader.isPlain(scan)
                    && file.fileSizeInBytes() <= Math.min((double) largest, SHARE_OF_A_FULL_FILE * task.mostBytes())
                    && file.recordCount() < task.mostRows()) {
                partitions
                        .computeIfAbsent(scan.spec().partitionToPath(file.partition()), path -> new ArrayList<>())
                        .add(file);
            }
        }
        List<List<DataFile>> groups = partitions.values().stream()
                .map(files -> files.stream()
                        .sorted(Comparator.comparing(DataFile::dataSequenceNumber))
                        .toList())
                .flatMap(files -> new BinPacking.ListPacker<DataFile>(task.mostBytes(), 1, false)
                        .pack(files, DataFile::fileSizeInBytes).stream())
                .filter(group -> group.size() > Math.ceil(rows(group) / (double) task.mostRows()))
                .filter(group -> group.size() > 1)
                .toList();
        return new BinPacking.ListPacker<List<DataFile>>(task.mostBytes(), 1, false)
                .pack(groups, Compaction::bytes).stream()
                        .map(hand -> hand.stream().flatMap(List::stream).toList())
                        .toList();
    }

    /** A round whose files a writer has replaced meanwhile is given up: the writer wins. */
    private void commit(Table planned, List<DataFile> small, List<DataFile> merged)
            throws IOException, InterruptedException {
        if (rows(small) != rows(merged)) {
            throw new IllegalStateException("Compacted " + rows(small) + " rows into " + rows(merged));
        }
        try (TableLocks.Turn ignored = locks.write(name)) {
            Table table = catalog.get(name);
            Set<String> live = DataReader.files(table, Expressions.alwaysTrue()).stream()
                    .filter(DataReader::isPlain)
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
            rewrite.commit();
            removed += small.size();
            added += merged.size();
        }
    }

    private static long rows(List<DataFile> files) {
        return files.stream().mapToLong(DataFile::recordCount).sum();
    }

    private static long bytes(List<DataFile> files) {
        return files.stream().mapToLong(DataFile::fileSizeInBytes).sum();
    }
}
