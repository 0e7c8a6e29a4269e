package io.tickyard.storage.tables;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.zaxxer.hikari.HikariDataSource;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.warehouse.Outage;
import io.tickyard.storage.warehouse.Warehouse;
import io.tickyard.storage.warehouse.WarehouseIO;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.sql.DataSource;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.iceberg.BaseTable;
import org.apache.iceberg.CatalogProperties;
import org.apache.iceberg.Schema;
import org.apache.iceberg.StaticTableOperations;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableMetadataParser;
import org.apache.iceberg.catalog.Catalog;
import org.apache.iceberg.catalog.Namespace;
import org.apache.iceberg.catalog.TableIdentifier;
import org.apache.iceberg.exceptions.NoSuchTableException;
import org.apache.iceberg.exceptions.NotFoundException;
import org.apache.iceberg.io.DelegateFileIO;
import org.apache.iceberg.jdbc.JdbcCatalog;
import org.apache.iceberg.jdbc.JdbcClientPool;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Iceberg's JDBC catalog in the service's own database. It borrows connections, so it never sees a password. */
@Component
@DependsOnDatabaseInitialization
public final class TableCatalog {
    public static final String NAME = "tickyard";
    public static final Namespace NAMESPACE = Namespace.of("market");

    private final JdbcCatalog catalog;
    private final WarehouseIO io;
    private final String root;
    private final TableLocations locations;
    private final JdbcClient store;
    private final Outage outage;
    private final TableLocks locks;

    /** By metadata file, which never changes. */
    private final Cache<String, Table> frozen =
            CacheBuilder.newBuilder().maximumSize(64).softValues().build();

    TableCatalog(HikariDataSource database, Warehouse warehouse, Outage outage, TableLocks locks) {
        this.outage = outage;
        this.locks = locks;
        this.store = JdbcClient.create(database);
        this.locations = new TableLocations(store, warehouse);
        locations.settle();
        WarehouseIO files = new WarehouseIO(warehouse.bucket().orElse(null), locations.barred());
        this.io = files;
        this.root = warehouse.tables();
        this.catalog = new JdbcCatalog(properties -> files, properties -> new Borrowed(database), false);
        catalog.initialize(
                NAME,
                Map.of(
                        CatalogProperties.URI,
                        "jdbc:borrowed",
                        CatalogProperties.WAREHOUSE_LOCATION,
                        root,
                        "jdbc.schema-version",
                        "V1"));
        // That leaves a result set open, which in SQLite would hold its connection to an old view of the database.
        database.getHikariPoolMXBean().softEvictConnections();
    }

    /** For an engine that loads tables by their names. */
    public Catalog iceberg() {
        return catalog;
    }

    public DelegateFileIO io() {
        return io;
    }

    public List<TableName> names() {
        outage.failRequestIfAny();
        return !catalog.namespaceExists(NAMESPACE)
                ? List.of()
                : catalog.listTables(NAMESPACE).stream()
                        .map(TableIdentifier::name)
                        .sorted()
                        .flatMap(name ->
                                TableName.of(name).filter(valid -> valid.text().equals(name)).stream())
                        .toList();
    }

    /** The table as it stands now. */
    public Optional<Table> find(TableName name) {
        outage.failRequestIfAny();
        try (TableLocks.ReadLease ignored = locks.read(name)) {
            return Optional.of(catalog.loadTable(identifier(name)));
        } catch (NoSuchTableException e) {
            return Optional.empty();
        } catch (NotFoundException e) {
            throw lost(name.text(), e);
        }
    }

    /** The table as it stands now, for reading only. It sees no later commit, and is much quicker to get. */
    public Optional<Table> frozen(TableName name) {
        outage.failRequestIfAny();
        return store.sql("""
   SELECT metadata_location FROM iceberg_tables
   WHERE catalog_name = ? AND table_namespace = ? AND table_name = ? AND coalesce(iceberg_type, 'TABLE') = 'TABLE'""")
                .params(NAME, NAMESPACE.toString(), name.text())
                .query(String.class)
                .optional()
                .map(location -> frozen.asMap().computeIfAbsent(location, first -> load(name, location)));
    }

    private Table load(TableName name, String location) {
        try {
            return new BaseTable(
                    new StaticTableOperations(TableMetadataParser.read(io, location), io),
                    NAME + "." + identifier(name));
        } catch (NotFoundException e) {
            throw lost(name.text(), e);
        }
    }

    public static TickyardException lost(String name, NotFoundException cause) {
        return new TickyardException(
                ErrorCode.STORAGE_FAILED,
                "The files of table " + name + " are missing: " + cause.getMessage()
                        + ". Put them back and restart the service, or drop the table.",
                cause);
    }

    public Table get(TableName name) {
        return find(name).orElseThrow(() -> missing(name));
    }

    public static TickyardException missing(TableName name) {
        return new TickyardException(ErrorCode.NOT_FOUND, "No table \"" + name + "\". GET /tables lists them.");
    }

    public static TickyardException noSnapshot(TableName name, Object id) {
        return TickyardException.invalid(
                "snapshotId", id, "the table has no such snapshot; take one from GET /tables/" + name + "/snapshots");
    }

    /**
     * Begins a table that exists only once its transaction commits. Its folder depends on its maker, so a second try
     * finds what the first left, and no other table or service shares it.
     */
    public Catalog.TableBuilder begin(TableName name, Schema schema, RowKind kind, String maker) {
        String folder = name + "-" + DigestUtils.sha256Hex(maker).substring(0, 12);
        return catalog.buildTable(identifier(name), schema)
                .withLocation(root + "/" + folder)
                .withProperties(kind.toProperties());
    }

    /** False if there was no such table. */
    public boolean forget(TableName name) {
        return catalog.dropTable(identifier(name), false);
    }

    /** Whether all in the table's folder is the table's. One that another program made may lie anywhere. */
    public boolean ownsFolder(Table table) {
        String folder = table.location();
        return TableLocations.isOfOurMaking(folder)
                && (WarehouseIO.isWithin(folder, root) || locations.isLeftBehind(folder));
    }

    private static TableIdentifier identifier(TableName name) {
        return TableIdentifier.of(NAMESPACE, name.text());
    }

    /** Takes a connection from the service's pool for each statement. */
    private static final class Borrowed extends JdbcClientPool {
        private final DataSource database;

        Borrowed(DataSource database) {
            super(1, "", Map.of());
            this.database = database;
        }

        @Override
        public <R> R run(Action<R, Connection, SQLException> action, boolean retry) throws SQLException {
            try (Connection connection = database.getConnection()) {
                return action.run(connection);
            }
        }
    }
}
