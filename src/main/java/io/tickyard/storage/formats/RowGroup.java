package io.tickyard.results;

import java.io.IOException;
import java.util.List;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.schema.MessageType;

/** A Parquet row group being built in memory, already encoded and compressed. */
final class RowGroup {
    private static final int LONGEST_INDEXED_VALUE = 64;

    private final ColumnChunkPageWriteStore pages;
    private final List<ColumnChunk> columns;
    private long rows;

    RowGroup(MessageType schema, PageCodec codec) {
        this.pages = new ColumnChunkPageWriteStore(
                codec, schema, new HeapByteBufferAllocator(), LONGEST_INDEXED_VALUE, true);
        this.columns = schema.getColumns().stream()
                .map(column -> new ColumnChunk(column.getPrimitiveType(), pages.getPageWriter(column)))
                .toList();
    }

    long rows() {
        return rows;
    }

    void add(VectorSchemaRoot batch) throws IOException {
        for (int i = 0; i < columns.size(); i++) {
            columns.get(i).add(batch.getVector(i), batch.getRowCount());
        }
        rows += batch.getRowCount();
    }

    void add(Block block) throws IOException {
        for (int i = 0; i < columns.size(); i++) {
            columns.get(i).add(block.column(i));
        }
        rows += block.rows();
    }

    void writeTo(ParquetFileWriter file) throws IOException {
        for (ColumnChunk column : columns) {
            column.finish();
        }
        file.startBlock(rows);
        pages.flushToFileWriter(file);
        file.endBlock();
        pages.close();
    }
}
