package io.tickyard.engine.write;

import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.errors.WarningCode;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableView;
import io.tickyard.storage.tables.commits.Commit;
import io.tickyard.storage.tables.commits.Receipts;
import io.tickyard.storage.tables.commits.WriteMode;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.CoverageEnds;
import io.tickyard.storage.tables.coverage.CoverageFiles;
import io.tickyard.storage.tables.coverage.Doubt;
import io.tickyard.storage.tables.files.DataFileReads;
import io.tickyard.storage.tables.files.TableRegion;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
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
import org.jspecify.annotations.Nullable;

/** One load on its way into a table: its files, and then one commit. The caller holds the table's lock. */
final class LoadCommit {

    private final SparkEngine spark;
    private final Load load;
    private final Load.@Nullable Claim claim;
    private final WriteMode mode;
    private final Transaction transaction;
    private final Table table;
    private final @Nullable Snapshot base;

    LoadCommit(SparkEngine spark, Load load, Transaction transaction) {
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
     * @return the files that it wrote
     */
    List<DataFile> prepare(@Nullable Table stored) throws IOException, InterruptedException {
        RegionReader.Overlap overlap = RegionReader.Overlap.NONE;

        long copied = 0;
        boolean hasVersions =
                RowKind.of(table).records().filter(RecordKind::hasVersions).isPresent();
        if (stored != null && claim != null && mode != WriteMode.OVERWRITE) {
            TableRegion region = TableRegion.of(table, claim.fetched().held());
            RegionReader reader = new RegionReader(spark, stored);
            if (!hasVersions) {
                overlap = reader.overlap(region);
            } else if (load.rows() instanceof Rows.Computed records) {
                overlap = reader.overlap(region, records.frame());
            }
            copied = mode == WriteMode.SYNC ? overlap.bystanders() : 0;
        }
        // A new version takes over when its record was first seen.
        boolean readsReplaced = copied > 0 || (hasVersions && mode == WriteMode.SYNC);
        List<DataFile> files = write(readsReplaced ? overlap.files() : List.of(), copied);

        SnapshotUpdate<?> commit = change(files, overlap);
        cover(commit, files, overlap);
        long kept = claim == null ? 0 : claim.kept();
        Receipts.sign(
                commit,
                load.writer(),
                load.batch(),
                new Commit.Counts(
                        DataFileReads.rows(files) - copied - kept,
                        files.stream().mapToLong(DataFile::fileSizeInBytes).sum(),
                        files.size(),
                        replaced(overlap) - kept,
                        mode == WriteMode.SYNC ? 0 : overlap.rows()));
        if (mode == WriteMode.SYNC) {
            // The lock does not bind other programs, and a sync counts on the rows that it did not fetch.
            commit.validateWith(this::followsBase);
        }
        commit.commit();
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return files;
    }

    private boolean followsBase(Iterable<Snapshot> ancestors) {
        Iterator<Snapshot> latest = ancestors.iterator();
        return Objects.equals(TableView.idOf(latest.hasNext() ? latest.next() : null), TableView.idOf(base));
    }

    private List<DataFile> write(List<DataFile> replaced, long copied) throws InterruptedException {
        List<DataFile> files = new LoadFiles(spark, table, load, replaced).write(copied);
        if (files.size() > DataFileTask.MOST_FILES) {
            files.forEach(file -> table.io().deleteFile(file.location()));
            throw DataFileTask.tooManyFiles();
        }
        long written = DataFileReads.rows(files);
        if (claim != null && written != claim.rows() + copied) {
            throw new IllegalStateException(
                    "Fetched " + claim.rows() + " rows and kept " + copied + ", but wrote " + written);
        }
        return files;
    }

    private SnapshotUpdate<?> change(List<DataFile> files, RegionReader.Overlap overlap) {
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
        return overwrite;
    }

    private long replaced(RegionReader.Overlap overlap) {
        if (mode == WriteMode.OVERWRITE && base != null) {
            return PropertyUtil.propertyAsLong(base.summary(), SnapshotSummary.TOTAL_RECORDS_PROP, 0);
        }
        return mode == WriteMode.SYNC ? overlap.rows() : 0;
    }

    /** Where appended rows met others, the table may hold some twice. */
    private static Coverage appended(Coverage before, Load.Claim claim, RegionReader.Overlap overlap) {
        Ranges appended = claim.fetched().held().values().stream().reduce(Ranges.NONE, Ranges::plus);
        return before.replacedBy(claim.fetched())
                .unsettling(overlap.spans()::containsKey, appended)
                .changing((symbol, holding) -> overlap.spans().containsKey(symbol)
                        ? holding.doubting(List.of(Doubt.seen(
                                WarningCode.ROWS_OVERLAP,
                                claim.fetched()
                                        .of(symbol)
                                        .held()
                                        .within(Ranges.of(overlap.spans().get(symbol))),
                                Doubt.State.OPEN,
                                claim.madeAt())))
                        : holding);
    }

    private void cover(SnapshotUpdate<?> commit, List<DataFile> files, RegionReader.Overlap overlap)
            throws IOException {
        Coverage before = mode == WriteMode.OVERWRITE ? Coverage.NONE : CoverageFiles.read(table);
        Coverage after;
        if (claim == null) {
            after = before.unsettling(symbol -> !files.isEmpty(), TableRegion.spannedBy(files, table.schema()));
        } else if (mode == WriteMode.SYNC) {
            after = before.replacedBy(claim.fetched());
        } else {
            after = appended(before, claim, overlap);
        }
        CoverageEnds reach = mode == WriteMode.OVERWRITE ? CoverageEnds.NONE : CoverageFiles.reach(table);
        long universeUntil =
                claim != null && claim.universe() ? reach.universeUntilWith(claim.fetched()) : reach.universeUntil();
        if (mode != WriteMode.OVERWRITE && after.equals(before) && universeUntil == reach.universeUntil()) {
            CoverageFiles.carry(table, commit);
        } else {
            CoverageFiles.write(table, after, universeUntil, commit);
        }
    }
}
