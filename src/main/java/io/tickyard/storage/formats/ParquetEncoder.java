package io.tickyard.storage.formats;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Writes Parquet a column at a time, and joins Parquet files by copying their row groups unopened. */
public final class ParquetEncoder implements Encoder {
    /** Few enough that a reader of one symbol's day decodes little else, and that a task can keep many groups open. */
    public static final int MOST_ROWS_A_GROUP = 1 << 16;

    /** Smaller groups compress badly and swell the footer, so they are decoded and joined. */
    public static final int FEWEST_ROWS_TO_COPY = 4000;

    private static final long MOST_BYTES_A_GROUP = 64 << 20;

    private final List<ColumnSpec> columns;
    private final MessageType schema;
    private final PageCodec codec;
    private final Map<String, String> metadata;
    private final ParquetFileWriter file;
    private @Nullable RowGroup group;

    /** Rows that are too few for a page of their own. */
    private @Nullable Batch waiting;

    private int rowsInGroup;

    /** It never closes the stream. */
    public ParquetEncoder(
            OutputStream out, List<ColumnSpec> columns, Compression compression, Map<String, String> metadata)
            throws IOException {
        this.columns = columns;
        this.schema = new MessageType(
                "tickyard", columns.stream().<Type>map(ParquetTypes::of).toList());
        this.codec = PageCodec.of(compression);
        this.metadata = new HashMap<>(metadata);
        this.file = new ParquetFileWriter(
                new ParquetStreams.StreamOutput(CloseShieldOutputStream.wrap(out)),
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
    public void write(Batch rows, int from, int to) throws IOException {
        for (int start = from, end; start < to; start = end) {
            end = Math.min(to, start + Math.min(2 * Batch.USUAL_ROWS, MOST_ROWS_A_GROUP - rowsInGroup));
            rowsInGroup += end - start;
            if (waiting == null && end - start >= FEWEST_ROWS_TO_COPY) {
                addPage(rows.slice(start, end));
            } else {
                Batch page = waiting == null ? new Batch(columns) : waiting;
                page.add(rows, start, end);
                waiting = page;
                if (page.isFull()) {
                    addPage(page);
                }
            }
            if (rowsInGroup == MOST_ROWS_A_GROUP || (group != null && group.plainBytes() >= MOST_BYTES_A_GROUP)) {
                endGroup();
            }
        }
    }

    private void addPage(Batch rows) throws IOException {
        if (group == null) {
            group = new RowGroup(schema, codec);
        }
        group.add(rows);
        waiting = null;
    }

    @Override
    public boolean copy(StoredGroup source) throws IOException {
        if (source.rows() < FEWEST_ROWS_TO_COPY || source.rows() > MOST_ROWS_A_GROUP || !isAlike(source)) {
            return false;
        }
        endGroup();
        List<ColumnDescriptor> descriptors = schema.getColumns();
        file.startBlock(source.rows());
        for (int i = 0; i < columns.size(); i++) {
            file.appendColumnChunk(
                    descriptors.get(i), source.file(), source.chunks().get(i), null, null, null);
        }
        file.endBlock();
        return true;
    }

    private boolean isAlike(StoredGroup source) {
        return source.chunks().size() == columns.size()
                && IntStream.range(0, columns.size()).allMatch(i -> {
                    ColumnChunkMetaData chunk = source.chunks().get(i);
                    return chunk != null
                            && chunk.getCodec() == codec.name()
                            && ParquetTypes.areAlike(chunk.getPrimitiveType(), schema.getType(i));
                });
    }

    public int rowsInGroup() {
        return rowsInGroup;
    }

    /** The next row starts a new row group. */
    public void endGroup() throws IOException {
        if (waiting != null) {
            addPage(waiting);
        }
        if (group != null) {
            group.writeTo(file);
        }
        group = null;
        rowsInGroup = 0;
    }

    @Override
    public void finish() throws IOException {
        endGroup();
        file.end(metadata);
    }

    /** Of a finished file. */
    public ParquetMetadata footer() {
        return file.getFooter();
    }
}
