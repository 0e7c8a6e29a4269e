package io.tickyard.results;

import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.jspecify.annotations.Nullable;

/** A movable view of one row of a {@link Block}, which any Spark code can read. */
public final class BlockRow extends GenericInternalRow {
    private static final long serialVersionUID = 1;

    private final Block block;
    private int row;

    private BlockRow(Block block) {
        super(0);
        this.block = block;
    }

    /** The first {@code count} of the chosen rows, all through one object. */
    public static Iterator<InternalRow> over(Block block, int[] chosen, int count) {
        BlockRow view = new BlockRow(block);
        return new Iterator<>() {
            private int next;

            @Override
            public boolean hasNext() {
                return next < count;
            }

            @Override
            public InternalRow next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                view.row = chosen[next++];
                return view;
            }
        };
    }

    Block block() {
        return block;
    }

    int index() {
        return row;
    }

    @Override
    public int numFields() {
        return block.width();
    }

    @Override
    public boolean isNullAt(int ordinal) {
        return block.column(ordinal).isNull(row);
    }

    @Override
    public long getLong(int ordinal) {
        return block.column(ordinal).number(row);
    }

    @Override
    public double getDouble(int ordinal) {
        return Double.longBitsToDouble(getLong(ordinal));
    }

    @Override
    public @Nullable Object genericGet(int ordinal) {
        BlockColumn column = block.column(ordinal);
        if (column.isNull(row)) {
            return null;
        }
        return switch (column.type()) {
            case TEXT -> column.text(row);
            case DOUBLE -> getDouble(ordinal);
            default -> getLong(ordinal);
        };
    }

    @Override
    public @Nullable Object[] values() {
        return IntStream.range(0, numFields()).mapToObj(this::genericGet).toArray();
    }

    @Override
    public void setNullAt(int ordinal) {
        update(ordinal, null);
    }

    @Override
    public void update(int ordinal, @Nullable Object value) {
        throw new UnsupportedOperationException("A block's rows are only read");
    }
}
