package io.tickyard.storage.tables;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.storage.warehouse.Disk;
import io.tickyard.testing.OtherEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.iceberg.BaseTable;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.SortOrder;
import org.apache.iceberg.StaticTableOperations;
import org.apache.iceberg.Table;
import org.apache.iceberg.catalog.TableIdentifier;
import org.apache.iceberg.data.IcebergGenerics;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.jdbc.JdbcCatalog;
import org.apache.iceberg.types.Types;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RelocationTest {
    private static final Disk DISK = new Disk();

    @TempDir
    private Path folder;

    @Test
    void aRowThatAnotherProgramHasDeletedStaysDeleted() throws IOException {
        String from = folder.resolve("from").toString();
        String to = folder.resolve("to").toString();
        String metadata = threeRowsLessTheSecond(from).replace(from, to);
        Files.move(Path.of(from), Path.of(to));

        String rewritten = new Relocation(DISK, from, to).rewrite(metadata);

        Table moved = new BaseTable(new StaticTableOperations(rewritten, DISK), "moved");
        try (CloseableIterable<Record> rows = IcebergGenerics.read(moved).build()) {
            assertThat(rows).extracting(row -> row.get(0)).containsExactly(0L, 2L);
        }
    }

    /** Returns the table's metadata file. */
    private String threeRowsLessTheSecond(String location) throws IOException {
        try (JdbcCatalog catalog = new JdbcCatalog(properties -> DISK, null, true)) {
            catalog.initialize(
                    "other",
                    Map.of(
                            "uri",
                            "jdbc:sqlite:" + folder.resolve("catalog.db"),
                            "warehouse",
                            location,
                            "clients",
                            "1"));
            Table table = catalog.createTable(
                    TableIdentifier.of("market", "ids"),
                    new Schema(Types.NestedField.optional(1, "id", Types.LongType.get())),
                    PartitionSpec.unpartitioned(),
                    location,
                    Map.of());
            OtherEngine other = new OtherEngine(table);
            DataFile file = other.append(
                    LongStream.range(0, 3)
                            .<InternalRow>mapToObj(id -> new GenericInternalRow(new Object[] {id}))
                            .iterator(),
                    SortOrder.unsorted());
            other.deleteRow(file, 1);
            return ((BaseTable) table).operations().current().metadataFileLocation();
        }
    }
}
