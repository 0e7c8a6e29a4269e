package io.tickyard.benchmark;

import io.tickyard.testing.Api;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.TableApi;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.net.URI;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.duckdb.DuckDBResultSet;

/** Takes rows as Arrow batches and counts them, from the service or from a DuckDB in this process. */
final class ArrowCounter implements AutoCloseable {
    final Connection duckDb = DuckDb.connect();

    ArrowCounter() throws SQLException {}

    /** A table's data files, as DuckDB's FROM names them. */
    static String filesOf(TableApi table) {
        return "read_parquet(%s, hive_partitioning = false)"
                .formatted(
                        TableApi.query(table.api(), "SELECT file_path FROM " + table.name() + ".files").table().stream()
                                .map(file ->
                                        "'" + file.get("file_path").toString().replace("file://", "") + "'")
                                .toList());
    }

    long download(Api api, String path) throws IOException {
        try (BufferAllocator memory = new RootAllocator();
                ArrowReader reader = new ArrowStreamReader(
                        new BufferedInputStream(
                                URI.create(api.url() + path).toURL().openStream(), 1 << 18),
                        memory)) {
            return count(reader);
        }
    }

    long query(String sql) throws IOException, SQLException {
        try (BufferAllocator memory = new RootAllocator();
                Statement statement = duckDb.createStatement();
                DuckDBResultSet result = (DuckDBResultSet) statement.executeQuery(sql);
                ArrowReader reader = (ArrowReader) result.arrowExportStream(memory, 1 << 17)) {
            return count(reader);
        }
    }

    private static long count(ArrowReader reader) throws IOException {
        long rows = 0;
        while (reader.loadNextBatch()) {
            rows += reader.getVectorSchemaRoot().getRowCount();
        }
        return rows;
    }

    @Override
    public void close() throws SQLException {
        duckDb.close();
    }
}
