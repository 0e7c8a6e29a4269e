package io.tickyard.storage.formats;

import io.tickyard.storage.columns.Batch;
import java.io.IOException;
import java.util.List;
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
    private long plainBytes;

    RowGroup(MessageType schema, PageCodec codec) {
        this.pages = new ColumnChunkPageWriteStore(
                codec, schema, new HeapByteBufferAllocator(), LONGEST_INDEXED_VALUE, true);
        this.columns = schema.getColumns().stream()
                .map(column -> new ColumnChunk(column.getPrimitiveType(), pages.getPageWriter(column)))
                .toList();
    }

    long plainBytes() {
        return plainBytes;
    }

    void add(Batch page) throws IOException {
        for (int i = 0; i < columns.size(); i++) {
            columns.get(i).add(page.column(i));
        }
        rows += page.rows();
        plainBytes += page.bytes();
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
