package io.tickyard.storage.tables;

import io.tickyard.storage.warehouse.Warehouse;
import io.tickyard.storage.warehouse.WarehouseIO;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * Finds out at start where each table is. The catalog names files by absolute locations, which are no longer true of a
 * warehouse that has been moved, copied, restored or mounted elsewhere.
 */
final class TableLocations {
    private static final Logger LOG = LoggerFactory.getLogger(TableLocations.class);
    private static final String TABLES = "/tables/";
    private static final String METADATA = "/metadata/";

    private final JdbcClient database;
    private final Warehouse warehouse;
    private final WarehouseIO io;

    private final Map<String, String> barred = new HashMap<>();
    private final Set<String> leftBehind = new HashSet<>();

    private record CatalogEntry(String namespace, String name, String metadata) {}

    TableLocations(JdbcClient database, Warehouse warehouse) {
        this.database = database;
        this.warehouse = warehouse;
        this.io = new WarehouseIO(warehouse.bucket().orElse(null), Map.of());
    }

    /** Whether a folder is named as the service names those of its tables. */
    static boolean isOfOurMaking(String folder) {
        return folder.matches(".*" + TABLES + "\\w+-[0-9a-f]{12}");
    }

    /** The folders that must not be used, each with the reason. */
    Map<String, String> barred() {
        return Map.copyOf(barred);
    }

    /** Whether this is the folder of a table in a former warehouse, which is still this store's. */
    boolean isLeftBehind(String folder) {
        return leftBehind.contains(WarehouseIO.plain(folder));
    }

    /** Points each table whose files are in this warehouse at them. Any other stays where it is, if that is this store's. */
    void settle() {
        List<CatalogEntry> entries = database.sql("""
                        SELECT table_namespace, table_name, metadata_location FROM iceberg_tables
                        WHERE catalog_name = ? AND coalesce(iceberg_type, 'TABLE') = 'TABLE'""")
                .param(TableCatalog.NAME)
                .query((row, number) -> new CatalogEntry(row.getString(1), row.getString(2), row.getString(3)))
                .list();
        for (CatalogEntry entry : entries) {
            String folder = StringUtils.substringBeforeLast(WarehouseIO.plain(entry.metadata), METADATA);

            if (folder.contains(TABLES) && !WarehouseIO.isWithin(folder, warehouse.tables())) {
                settle(entry, folder).ifPresent(reason -> {
                    LOG.warn("Table {} cannot be used. {}.", entry.name, reason);
                    barred.put(folder, reason);
                });
            }
        }
    }

    private Optional<String> settle(CatalogEntry entry, String folder) {
        String here = warehouse.tables() + "/" + StringUtils.substringAfterLast(folder, TABLES);
        String metadataHere = here + WarehouseIO.plain(entry.metadata).substring(folder.length());
        try {
            if (io.newInputFile(metadataHere).exists()) {
                repoint(entry, new Relocation(io, folder, here).rewrite(metadataHere));
                LOG.info("Table {} was at {}, and is now at {}", entry.name, folder, here);
                return Optional.empty();
            }
            if (!isOfOurMaking(folder)) {
                // Another program may have made a table anywhere.
                return Optional.empty();
            }
            if (!io.newInputFile(entry.metadata).exists()) {
                // Should they come back, they may be another store's by then.
                return Optional.of("There is no " + metadataHere + ", nor such a file in " + folder);
            }
            Optional<String> refusal = warehouse.refusalOf(StringUtils.substringBeforeLast(folder, TABLES));
            if (refusal.isEmpty()) {
                leftBehind.add(folder);
            }
            return refusal;
        } catch (IOException | RuntimeException e) {
            return Optional.of("It was at " + folder + ", and could not be taken up at " + here + " (" + e + ")");
        }
    }

    private void repoint(CatalogEntry entry, String metadata) throws IOException {
        int changed = database.sql("""
                        UPDATE iceberg_tables SET metadata_location = ?, previous_metadata_location = NULL
                        WHERE catalog_name = ? AND table_namespace = ? AND table_name = ? AND metadata_location = ?""")
                .params(metadata, TableCatalog.NAME, entry.namespace, entry.name, entry.metadata)
                .update();
        if (changed == 0) {
            throw new IOException("another program changed it meanwhile");
        }
    }
}
