package io.tickyard.results;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.arrow.vector.types.pojo.Schema;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Writes chosen rows of blocks as one Parquet file. It only notes which rows it is given, and writes them a column at
 * a time when the next block begins; so a block must not change meanwhile. It does not close the stream.
 */
public final class BlockWriter {
    private final ParquetEncoder encoder;
    private @Nullable Block block;
    private int[] chosen = new int[0];
    private int count;
    private boolean fromTheStart = true;

    /** Every column is written as optional, under its id in {@code fieldIds}. */
    public BlockWriter(OutputStream out, StructType columns, List<Integer> fieldIds, Compression compression)
            throws IOException {
        List<Field> plain = ValueType.toArrow(columns).getFields();
        Schema schema = new Schema(IntStream.range(0, plain.size())
                .mapToObj(i -> ValueType.withId(plain.get(i), fieldIds.get(i)))
                .toList());
        this.encoder = new ParquetEncoder(out, schema, compression, Map.of());
    }

    @SuppressWarnings("ReferenceEquality")
    public void write(BlockRow row) throws IOException {
        if (row.block() != block || count == chosen.length) {
            flush();
            block = row.block();
            chosen = chosen.length < block.rows() ? new int[block.rows()] : chosen;
        }
        fromTheStart &= row.index() == count;
        chosen[count++] = row.index();
    }

    public void finish() throws IOException {
        flush();
        encoder.finish();
    }

    private void flush() throws IOException {
        if (block != null && count > 0) {
            encoder.write(fromTheStart && count == block.rows() ? block : block.select(chosen, count));
        }
        count = 0;
        fromTheStart = true;
    }
}
