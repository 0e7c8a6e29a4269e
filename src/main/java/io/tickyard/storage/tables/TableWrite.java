package io.tickyard.tables;

import io.tickyard.platform.Frames;
import io.tickyard.platform.SparkEngine;
import java.io.IOException;
import java.util.List;
import org.apache.iceberg.AppendFiles;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.OverwriteFiles;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.SnapshotUpdate;
import org.apache.iceberg.Table;
import org.apache.iceberg.Transaction;
import org.apache.iceberg.expressions.Expressions;
import org.apache.iceberg.util.PropertyUtil;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** One load on its way into a table: its files, and then one commit. The caller holds the table's lock. */
final class TableWrite {
    /** Up to here, a shuffle would take longer than it saves, and would cut the rows into more files. */
    private static final long MOST_ROWS_OF_ONE_TASK = 1_000_000;

    private final SparkEngine spark;
    private final Load load;
    private final Load.@Nullable Claim claim;
    private final WriteMode mode;
    private final Transaction transaction;
    private final Table table;
    private final @Nullable Snapshot base;

    TableWrite(SparkEngine spark, Load load, Transaction transaction) {
        this.spark = spark;
        this.load = load;
        this.claim = load.claim();
        this.mode = load.output().mode();
        this.transaction = transaction;
        this.table = transaction.table();
        this.base = table.currentSnapshot();
    }

    /**
     * Does all but the transaction's own commit, so nobody can see its work yet.
     *
     * @param stored the table before the transaction; null if that creates it
     */
    void prepare(@Nullable Table stored) throws IOException, InterruptedException {
        DataReader.Overlap overlap = DataReader.Overlap.NONE;
        Dataset<Row> rows = TableColumns.conform(load.rows(), table.schema());
        long copied = 0;
        if (stored != null && claim != null && mode != WriteMode.OVERWRITE) {
            Region region = new Region(claim.fetched().held());
            DataReader reader = new DataReader(spark, stored);
            overlap = reader.overlap(region);
            copied = mode == WriteMode.SYNC ? overlap.bystanders() : 0;
            rows = copied == 0 ? rows : reader.outside(region, overlap.files()).union(rows);
        }
        List<DataFile> files = write(rows, copied);

        SnapshotUpdate<?> commit = change(files, overlap);
        cover(commit, files, overlap);
        Receipts.sign(
                commit,
                load,
                new Commit.Counts(
                        files.stream().mapToLong(DataFile::recordCount).sum() - copied,
                        files.stream().mapToLong(DataFile::fileSizeInBytes).sum(),
                        files.size(),
                        replaced(overlap),
                        mode == WriteMode.SYNC ? 0 : overlap.rows()));
        commit.commit();
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }

    private List<DataFile> write(Dataset<Row> rows, long copied) throws InterruptedException {
        FileTask task = FileTask.of(table, TableLayout.fileProperties(load.output()), !load.streamed());
        List<DataFile> files = write(spark, load.streamed() ? rows : arrange(rows, copied), task);
        if (files.size() > FileTask.MOST_FILES) {
            files.forEach(file -> table.io().deleteFile(file.location()));
            throw FileTask.tooManyFiles();
        }
        long written = files.stream().mapToLong(DataFile::recordCount).sum();
        if (claim != null && written != claim.rows() + copied) {
            throw new IllegalStateException(
                    "Fetched " + claim.rows() + " rows and kept " + copied + ", but wrote " + written);
        }
        return files;
    }

    private Dataset<Row> arrange(Dataset<Row> rows, long copied) {
        if (claim == null) {
            return Clustering.arrange(rows, table, Clustering.Spread.BY_RANGE, Long.MAX_VALUE);
        }
        boolean small = claim.rows() + copied <= MOST_ROWS_OF_ONE_TASK;
        return Clustering.arrange(
                rows, table, small ? Clustering.Spread.ONE_TASK : Clustering.Spread.BY_RANGE, claim.unsettledFrom());
    }

    static List<DataFile> write(SparkEngine spark, Dataset<Row> arranged, FileTask task) throws InterruptedException {
        return spark.mapPartitions(Frames.uncopiedRows(arranged), task).stream()
                .flatMap(List::stream)
                .toList();
    }

    private SnapshotUpdate<?> change(List<DataFile> files, DataReader.Overlap overlap) {
        if (base == null || (mode != WriteMode.OVERWRITE && mode != WriteMode.SYNC)) {
            AppendFiles append = transaction.newAppend();
            files.forEach(append::appendFile);
            return append;
        }
        OverwriteFiles overwrite = transaction.newOverwrite();
        files.forEach(overwrite::addFile);
        if (mode == WriteMode.OVERWRITE) {
            return overwrite.overwriteByRowFilter(Expressions.alwaysTrue());
        }
        overlap.files().forEach(overwrite::deleteFile);
        // The lock does not bind other programs, and the coverage would not be true of their rows.
        return overwrite
                .validateFromSnapshot(base.snapshotId())
                .conflictDetectionFilter(Expressions.alwaysTrue())
                .validateNoConflictingData()
                .validateNoConflictingDeletes();
    }

    private long replaced(DataReader.Overlap overlap) {
        if (mode == WriteMode.OVERWRITE && base != null) {
            return PropertyUtil.propertyAsLong(base.summary(), SnapshotSummary.TOTAL_RECORDS_PROP, 0);
        }
        return mode == WriteMode.SYNC ? overlap.rows() : 0;
    }

    private void cover(SnapshotUpdate<?> commit, List<DataFile> files, DataReader.Overlap overlap) throws IOException {
        Coverage before = mode == WriteMode.OVERWRITE ? Coverage.NONE : CoverageFiles.read(table);
        Coverage after;
        if (claim == null) {
            after = before.doubting(symbol -> !files.isEmpty(), Region.spannedBy(files, table.schema()));
        } else if (mode == WriteMode.SYNC) {
            after = before.replacedBy(claim.fetched());
        } else {
            // Where appended rows met others, the table may hold some twice.
            Ranges appended = claim.fetched().held().values().stream().reduce(Ranges.NONE, Ranges::plus);
            after = before.replacedBy(claim.fetched()).doubting(overlap.symbols()::contains, appended);
        }
        if (mode != WriteMode.OVERWRITE && after.equals(before)) {
            CoverageFiles.carry(table, commit);
        } else {
            CoverageFiles.write(table, after, commit);
        }
    }
}
