package io.tickyard.results;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Writes Parquet a column at a time, and joins Parquet files by copying their row groups unopened. */
final class ParquetEncoder implements Encoder {
    /** Small enough that a task can hold a row group open for each of its slices. */
    private static final int ROWS_A_GROUP = 120_000;

    private final MessageType schema;
    private final PageCodec codec;
    private final Map<String, String> metadata;
    private final ParquetFileWriter file;
    private @Nullable RowGroup group;

    ParquetEncoder(OutputStream out, Schema columns, Compression compression, Map<String, String> metadata)
            throws IOException {
        this.schema = new MessageType(
                "tickyard",
                columns.getFields().stream().map(ValueType::toParquet).toList());
        this.codec = PageCodec.of(compression);
        this.metadata = new HashMap<>(metadata);
        this.file = new ParquetFileWriter(
                new ParquetStreams.Output(out),
                schema,
                ParquetFileWriter.Mode.CREATE,
                0,
                0,
                null,
                ParquetProperties.builder().build());
        file.start();
    }

    /** Adds to the footer, any time before {@link #finish}. */
    void note(String key, String value) {
        metadata.put(key, value);
    }

    @Override
    public void write(VectorSchemaRoot rows) throws IOException {
        if (rows.getRowCount() > 0) {
            groupWithRoom().add(rows);
        }
    }

    void write(Block rows) throws IOException {
        groupWithRoom().add(rows);
    }

    private RowGroup groupWithRoom() throws IOException {
        if (group != null && group.rows() >= ROWS_A_GROUP) {
            closeGroup();
        }
        if (group == null) {
            group = new RowGroup(schema, codec);
        }
        return group;
    }

    @Override
    public void append(ParquetRows source) throws IOException {
        boolean sameCodec = source.rowGroups().stream()
                .allMatch(block -> block.getColumns().get(0).getCodec() == codec.name());
        if (!sameCodec) {
            Encoder.super.append(source);
            return;
        }
        closeGroup();
        try (SeekableInputStream in = source.file().newStream()) {
            for (BlockMetaData block : source.rowGroups()) {
                file.startBlock(block.getRowCount());
                for (ColumnChunkMetaData chunk : block.getColumns()) {
                    ColumnDescriptor column =
                            schema.getColumnDescription(chunk.getPath().toArray());
                    file.appendColumnChunk(column, in, chunk, null, null, null);
                }
                file.endBlock();
            }
        }
    }

    @Override
    public void finish() throws IOException {
        closeGroup();
        file.end(metadata);
    }

    private void closeGroup() throws IOException {
        if (group != null) {
            group.writeTo(file);
            group = null;
        }
    }
}
