package io.tickyard.engine.scan;

import io.tickyard.engine.SparkEngine;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.tables.PinnedTable;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableName;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.catalog.Catalog;
import org.apache.iceberg.catalog.TableIdentifier;
import org.apache.iceberg.exceptions.NotFoundException;
import org.apache.iceberg.exceptions.ValidationException;
import org.apache.iceberg.spark.TimeTravel;
import org.apache.iceberg.spark.source.SparkTable;
import org.apache.iceberg.util.SnapshotUtil;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.NoSuchTableException;
import org.apache.spark.sql.connector.catalog.Identifier;
import org.apache.spark.sql.connector.catalog.TableChange;
import org.apache.spark.sql.execution.datasources.v2.DataSourceV2Relation;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * The service's tables as a Spark catalog, for reading: {@code bars}, {@code bars.history}. Spark makes it by its class
 * name, so it finds the one catalog of this process in a static field and needs no settings. A session sees each table as
 * it first found it.
 */
public final class SparkTables implements org.apache.spark.sql.connector.catalog.TableCatalog {
    /** The metadata tables that may follow a table's name. */
    public static final List<String> METADATA = List.of("history", "snapshots", "files", "partitions");

    private static volatile @Nullable Catalog served;

    /** Spark loads a query's tables again just before it runs, and must then get the same snapshots. */
    private final Map<String, SparkTable> pinned = new ConcurrentHashMap<>();

    /** A Spark session of its own, in which tables go by their plain names. */
    public static SparkSession newSession(SparkEngine spark, TableCatalog tables) {
        served = tables.iceberg();
        SparkSession session = spark.session().newSession();
        session.conf().set("spark.sql.catalog." + TableCatalog.NAME, SparkTables.class.getName());
        session.conf().set("spark.sql.defaultCatalog", TableCatalog.NAME);
        return session;
    }

    /** The table's rows, in no order. */
    public static Dataset<Row> frame(SparkSession session, PinnedTable pinned) {
        SparkTable table = new SparkTable(pinned.table());
        if (!Objects.equals(table.snapshotId(), pinned.snapshotId())
                || pinned.schema().schemaId() != pinned.table().schema().schemaId()) {
            table = SparkTable.create(pinned.table(), TimeTravel.version(String.valueOf(pinned.snapshotId())));
        }
        return org.apache.spark.sql.classic.Dataset.ofRows(
                (org.apache.spark.sql.classic.SparkSession) session,
                DataSourceV2Relation.create(table, Option.empty(), Option.empty()));
    }

    /** A table of a query, with the snapshot and the columns that the query sees. */
    public static PinnedTable pinned(SparkEngine spark, SparkTable table) {
        Schema schema = table.equals(new SparkTable(table.table()))
                ? table.table().schema()
                : SnapshotUtil.schemaFor(table.table(), table.snapshotId());
        return new PinnedTable(table.table(), table.snapshotId(), schema, new SparkFallbackReader(spark));
    }

    @Override
    public void initialize(String name, CaseInsensitiveStringMap options) {}

    @Override
    public String name() {
        return TableCatalog.NAME;
    }

    @Override
    public SparkTable loadTable(Identifier name) throws NoSuchTableException {
        Table table = load(name);
        return pinned.computeIfAbsent(table.name(), first -> new SparkTable(table));
    }

    @Override
    public SparkTable loadTable(Identifier name, String version) throws NoSuchTableException {
        return asOf(name, TimeTravel.version(version));
    }

    @Override
    public SparkTable loadTable(Identifier name, long micros) throws NoSuchTableException {
        return asOf(name, TimeTravel.timestampMicros(micros));
    }

    private static SparkTable asOf(Identifier name, TimeTravel when) throws NoSuchTableException {
        Table table = load(name);
        try {
            return SparkTable.create(table, when);
        } catch (IllegalArgumentException | ValidationException e) {
            throw new TickyardException(
                    ErrorCode.INVALID_SQL,
                    "Table " + name + " has no such version: " + e.getMessage()
                            + ". Its snapshots route lists those that have not expired.");
        }
    }

    private static Table load(Identifier name) throws NoSuchTableException {
        List<String> parts = Stream.concat(Stream.of(name.namespace()), Stream.of(name.name()))
                .map(part -> part.toLowerCase(Locale.ROOT))
                .toList();
        boolean known = parts.size() == 1 || (parts.size() == 2 && METADATA.contains(parts.get(1)));
        if (known && TableName.toRead(parts.get(0)).isPresent()) {
            try {
                return Objects.requireNonNull(served)
                        .loadTable(TableIdentifier.parse(TableCatalog.NAMESPACE + "." + String.join(".", parts)));
            } catch (org.apache.iceberg.exceptions.NoSuchTableException e) {
                throw new NoSuchTableException(name);
            } catch (NotFoundException e) {
                throw TableCatalog.lost(parts.get(0), e);
            }
        }
        throw new NoSuchTableException(name);
    }

    @Override
    public Identifier[] listTables(String[] namespace) {
        throw readOnly();
    }

    @Override
    public SparkTable alterTable(Identifier name, TableChange... changes) {
        throw readOnly();
    }

    @Override
    public boolean dropTable(Identifier name) {
        throw readOnly();
    }

    @Override
    public void renameTable(Identifier from, Identifier to) {
        throw readOnly();
    }

    private static UnsupportedOperationException readOnly() {
        return new UnsupportedOperationException("This catalog only reads tables by their names");
    }
}
