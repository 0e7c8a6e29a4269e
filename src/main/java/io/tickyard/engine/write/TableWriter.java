package io.tickyard.engine.write;

import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.SparkSchemas;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.sorting.TimeCells;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableLayout;
import io.tickyard.storage.tables.TableLocks;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.UpkeepPolicy;
import io.tickyard.storage.tables.commits.Commit;
import io.tickyard.storage.tables.commits.Receipts;
import io.tickyard.storage.tables.commits.WriteMode;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.CoverageFiles;
import io.tickyard.storage.tables.files.SortedFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.Transaction;
import org.apache.iceberg.exceptions.CommitFailedException;
import org.apache.iceberg.exceptions.ValidationException;
import org.apache.spark.sql.types.StructType;
import org.springframework.stereotype.Component;

/** Writes to the service's tables. Each write is one atomic commit, made once however often it is asked. */
@Component
public final class TableWriter {
    private final TableCatalog catalog;
    private final TableLocks locks;
    private final Receipts receipts;
    private final SparkEngine spark;
    private final Set<TableName> changed = ConcurrentHashMap.newKeySet();

    TableWriter(TableCatalog catalog, TableLocks locks, Receipts receipts, SparkEngine spark) {
        this.catalog = catalog;
        this.locks = locks;
        this.receipts = receipts;
        this.spark = spark;
    }

    /** Refuses, ahead of the work, what {@link #write} would refuse as things stand. */
    public void check(TableOutput output, List<ColumnSpec> columns, Map<String, String> metadata) {
        catalog.find(output.table())
                .filter(table -> output.mode() != WriteMode.IGNORE)
                .ifPresent(table -> {
                    refuseIfTaken(output.table(), output.mode());
                    requireFit(table, output, columns, metadata);
                });
    }

    /** The cells of time into which such rows would be divided. Slices that are cut there need not be decoded. */
    public TimeCells cells(TableOutput output, List<ColumnSpec> columns, Map<String, String> metadata) {
        PartitionSpec spec = catalog.find(output.table())
                .map(Table::spec)
                .orElseGet(() ->
                        NewTable.spec(output, ColumnMatch.schema(SparkSchemas.of(columns)), RowKind.of(metadata)));
        return SortedFiles.cells(spec).orElse(TimeCells.NONE);
    }

    /** Makes an empty table, unless there is one that such rows fit. */
    public void create(TableOutput output, List<ColumnSpec> columns, Map<String, String> metadata)
            throws InterruptedException {
        try (TableLocks.Turn ignored = locks.write(output.table())) {
            Optional<Table> table = catalog.find(output.table());
            if (table.isPresent()) {
                requireFit(table.get(), output, columns, metadata);
            } else {
                begin(
                                output,
                                SparkSchemas.of(columns),
                                metadata,
                                UUID.randomUUID().toString())
                        .commitTransaction();
            }
        }
    }

    /**
     * The outcome of a job's write, if that is decided before it has any rows: it has committed in an earlier run, or
     * its mode ignores a table that exists. It fails if the mode forbids one.
     */
    public Optional<Commit> decided(TableName name, WriteMode mode, String writer) {
        return catalog.find(name).flatMap(table -> decided(name, table, mode, writer, 0));
    }

    /** The last batch that a writer has committed. */
    public OptionalLong lastBatch(TableName name, String writer) {
        return catalog.find(name).flatMap(table -> receipts.latest(table, writer)).stream()
                .mapToLong(Receipts.CommitReceipt::batch)
                .max();
    }

    /**
     * Appends one of a stream's batches, unless the writer has committed it or a later one.
     */
    public Commit appendBatch(
            TableOutput output, Rows.Streamed rows, Map<String, String> metadata, String writer, long batch)
            throws InterruptedException {
        if (output.mode() != WriteMode.APPEND) {
            throw new IllegalArgumentException("Batches are appended, but the mode is " + output.mode());
        }
        return write(new Load(output, rows, metadata, writer, batch, null, false));
    }

    /**
     * Writes and commits, after any other writer of the same table. A new table appears only with its rows.
     *
     * @throws Load.Outdated if the load is a sync's, and the table is no longer as it assumed
     */
    public Commit write(Load load) throws InterruptedException {
        TableName name = load.output().table();
        try (TableLocks.Turn ignored = locks.write(name)) {
            Table stored = catalog.find(name).orElse(null);
            if (stored == null) {
                return create(load);
            }
            // This reads the table again, so all that follows must be of the state that it finds.
            Transaction transaction = stored.newTransaction();
            Optional<Commit> decided = decided(name, stored, load.output().mode(), load.writer(), load.batch());
            if (decided.isPresent()) {
                return decided.get();
            }
            requireFit(stored, load.output(), load.rows().columns(), load.metadata());
            if (load.output().mode() != WriteMode.SYNC) {
                return change(load, stored, transaction);
            }
            return asAssumed(load, CoverageFiles.read(stored))
                            .fetched()
                            .symbols()
                            .isEmpty()
                    ? Commit.without(name, stored, Commit.Status.UNCHANGED)
                    : change(new LiveTail(spark, stored).apply(load), stored, transaction);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Commit create(Load load) throws IOException, InterruptedException {
        if (load.output().mode() == WriteMode.SYNC) {
            asAssumed(load, Coverage.NONE);
        }
        Transaction transaction = begin(load.output(), load.rows().schema(), load.metadata(), load.writer());
        if (load.unattended()) {
            UpkeepPolicy.UNATTENDED.commitTo(transaction.updateProperties());
        }
        prepareFirst(load, transaction);
        // Nothing is removed from here on: the commit may have been made, whatever is thrown.
        transaction.commitTransaction();
        return written(load);
    }

    private Transaction begin(TableOutput output, StructType columns, Map<String, String> metadata, String maker) {
        Schema schema = ColumnMatch.schema(columns);
        RowKind kind = RowKind.of(metadata);
        return NewTable.apply(catalog.begin(output.table(), schema, kind, maker), output, schema, kind)
                .createTransaction();
    }

    private Commit change(Load load, Table stored, Transaction transaction) throws IOException, InterruptedException {
        TableName name = load.output().table();
        List<DataFile> files = new LoadCommit(spark, load, transaction).prepare(stored);
        try {
            transaction.commitTransaction();
        } catch (ValidationException | CommitFailedException lostRace) {
            // Only these two say that the commit was not made.
            catalog.io().deleteFiles(files.stream().map(DataFile::location).toList());
            throw load.output().mode() == WriteMode.SYNC ? new Load.Outdated(name, true) : contended(name);
        }
        return written(load);
    }

    /** The tables that have got a commit, other than a stream's, since the last call. */
    public Set<TableName> takeChanged() {
        Set<TableName> taken = Set.copyOf(changed);
        changed.removeAll(taken);
        return taken;
    }

    public static TickyardException contended(TableName name) {
        return new TickyardException(
                ErrorCode.WRONG_STATE,
                "Another program keeps committing to table " + name
                        + ", so nothing was written. Retry when it has finished.");
    }

    private Commit written(Load load) {
        TableName name = load.output().table();
        if (!(load.rows() instanceof Rows.Streamed)) {
            changed.add(name);
        }
        Receipts.CommitReceipt receipt =
                receipts.latest(catalog.get(name), load.writer()).orElseThrow();
        return new Commit(name, Commit.Status.WRITTEN, receipt.snapshotId(), receipt.counts());
    }

    /** No maintenance can reach the files of a table that never came to be, so a failure or the next try removes them. */
    private void prepareFirst(Load load, Transaction transaction) throws IOException, InterruptedException {
        String folder = transaction.table().location() + "/";
        catalog.io().deletePrefix(folder);
        try {
            new LoadCommit(spark, load, transaction).prepare(null);
        } catch (Exception e) {
            try {
                catalog.io().deletePrefix(folder);
            } catch (RuntimeException also) {
                e.addSuppressed(also);
            }
            throw e;
        }
    }

    private Optional<Commit> decided(TableName name, Table table, WriteMode mode, String writer, long batch) {
        Optional<Receipts.CommitReceipt> made =
                receipts.latest(table, writer).filter(receipt -> receipt.batch() >= batch);
        if (made.isPresent()) {
            return made.map(
                    receipt -> new Commit(name, Commit.Status.REPLAYED, receipt.snapshotId(), receipt.counts()));
        }
        refuseIfTaken(name, mode);
        return mode == WriteMode.IGNORE
                ? Optional.of(Commit.without(name, table, Commit.Status.IGNORED))
                : Optional.empty();
    }

    private static void refuseIfTaken(TableName name, WriteMode mode) {
        if (mode == WriteMode.ERROR_IF_EXISTS) {
            throw new TickyardException(
                    ErrorCode.TABLE_EXISTS,
                    "Table " + name + " exists. Set output.mode to append, overwrite, ignore or sync, or name"
                            + " another table.");
        }
    }

    /** Refuses rows of another kind than the table's, or with other columns. */
    public static void requireFit(
            Table table, TableOutput output, List<ColumnSpec> columns, Map<String, String> metadata) {
        List<String> differences = RowKind.of(table).differences(RowKind.of(metadata));
        if (differences.isEmpty()) {
            differences = ColumnMatch.differences(table.schema(), SparkSchemas.of(columns));
        }
        if (differences.isEmpty()) {
            differences = NewTable.differences(TableLayout.of(table), output);
        }
        if (!differences.isEmpty()) {
            throw new TickyardException(
                    ErrorCode.TABLE_MISMATCH,
                    "Table " + output.table() + " cannot take these rows: " + String.join("; ", differences)
                            + ". Change the request, name another table, or drop this one first.");
        }
    }

    /** A sync's claim, if the table is as that assumed. */
    private static Load.Claim asAssumed(Load load, Coverage coverage) {
        Load.Claim claim = Objects.requireNonNull(load.claim(), "Only an extraction can sync");
        claim.assumed().forEach((symbol, holding) -> {
            if (!coverage.of(symbol).equals(holding)) {
                throw new Load.Outdated(load.output().table(), false);
            }
        });
        return claim;
    }
}
