package io.tickyard.tables;

import com.zaxxer.hikari.HikariDataSource;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.results.Warehouse;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.iceberg.CatalogProperties;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.Transaction;
import org.apache.iceberg.catalog.Namespace;
import org.apache.iceberg.catalog.TableIdentifier;
import org.apache.iceberg.exceptions.NoSuchTableException;
import org.apache.iceberg.exceptions.NotFoundException;
import org.apache.iceberg.io.DelegateFileIO;
import org.apache.iceberg.jdbc.JdbcCatalog;
import org.apache.iceberg.jdbc.JdbcClientPool;
import org.apache.spark.sql.types.StructType;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.stereotype.Component;

/** Iceberg's JDBC catalog in the service's own database. It borrows connections, so it never sees a password. */
@Component
@DependsOnDatabaseInitialization
final class TableCatalog {
    static final String NAME = "tickyard";
    static final Namespace NAMESPACE = Namespace.of("market");

    private final JdbcCatalog catalog;
    private final WarehouseIO io;
    private final String root;

    TableCatalog(HikariDataSource database, Warehouse warehouse) {
        WarehouseIO files = new WarehouseIO(warehouse.bucket().orElse(null));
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
        SparkTables.serve(catalog);
    }

    DelegateFileIO io() {
        return io;
    }

    List<TableName> names() {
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
    Optional<Table> find(TableName name) {
        try {
            return Optional.of(catalog.loadTable(identifier(name)));
        } catch (NoSuchTableException e) {
            return Optional.empty();
        } catch (NotFoundException e) {
            throw new TickyardException(
                    ErrorCode.STORAGE_FAILED,
                    "The files of table " + name + " are missing: " + e.getMessage()
                            + ". Put them back, or drop the table.",
                    e);
        }
    }

    Table get(TableName name) {
        return find(name).orElseThrow(() -> missing(name));
    }

    static TickyardException missing(TableName name) {
        return new TickyardException(ErrorCode.NOT_FOUND, "No table \"" + name + "\". GET /tables lists them.");
    }

    /**
     * Begins a table that exists only once the transaction commits. Its folder depends on its maker, so a second try
     * finds what the first left, and no other table or service shares it.
     */
    Transaction begin(TableOutput output, StructType columns, RowKind kind, String maker) {
        Schema schema = TableColumns.schema(columns);
        String folder = output.table() + "-" + DigestUtils.sha256Hex(maker).substring(0, 12);
        return TableLayout.apply(catalog.buildTable(identifier(output.table()), schema), output, schema, kind)
                .withLocation(root + "/" + folder)
                .withProperties(kind.toProperties())
                .createTransaction();
    }

    /** False if there was no such table. */
    boolean forget(TableName name) {
        return catalog.dropTable(identifier(name), false);
    }

    /** Whether all in the table's folder is the table's. One that another program made may lie anywhere. */
    boolean ownsFolder(Table table) {
        return table.location().matches(Pattern.quote(root) + "/\\w+-[0-9a-f]{12}");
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
