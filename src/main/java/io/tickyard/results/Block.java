package io.tickyard.results;

import java.io.Serializable;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Some thousands of rows, by column, in plain arrays. Unlike Arrow's vectors, Spark can cache it, spill it and forget
 * it; unlike Spark's rows, it is nearly a Parquet page. It holds text, longs, doubles and timestamps.
 */
public final class Block implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int BYTES_OF_A_COLUMNS_OBJECTS = 150;
    private static final Map<DataType, ValueType> TYPES = Map.of(
            DataTypes.StringType, ValueType.TEXT,
            DataTypes.LongType, ValueType.LONG,
            DataTypes.DoubleType, ValueType.DOUBLE,
            DataTypes.TimestampType, ValueType.TIMESTAMP);

    private final BlockColumn[] columns;
    private int rows;

    public Block(StructType schema) {
        this.columns = Stream.of(schema.fields())
                .map(field -> new BlockColumn(typeOf(field.dataType())))
                .toArray(BlockColumn[]::new);
    }

    private Block(Block source, UnaryOperator<BlockColumn> copy, int rows) {
        this.columns = Stream.of(source.columns).map(copy).toArray(BlockColumn[]::new);
        this.rows = rows;
    }

    private static ValueType typeOf(DataType type) {
        ValueType held = TYPES.get(type);
        if (held == null) {
            throw new IllegalArgumentException("A block cannot hold a column of " + type.simpleString());
        }
        return held;
    }

    public int rows() {
        return rows;
    }

    int width() {
        return columns.length;
    }

    public BlockColumn column(int ordinal) {
        return columns[ordinal];
    }

    /** Call it once every column has been given one more value. */
    public void endRow() {
        rows++;
    }

    public void add(InternalRow row) {
        for (int i = 0; i < columns.length; i++) {
            if (row.isNullAt(i)) {
                columns[i].addNull();
            } else if (columns[i].type() == ValueType.TEXT) {
                byte[] text = row.getUTF8String(i).getBytes();
                columns[i].addText(text, 0, text.length);
            } else if (columns[i].type() == ValueType.DOUBLE) {
                columns[i].addDouble(row.getDouble(i));
            } else {
                columns[i].addLong(row.getLong(i));
            }
        }
        endRow();
    }

    /** Keeps the first rows, and nothing of a row that was begun. */
    public void truncate(int count) {
        for (BlockColumn column : columns) {
            column.truncate(count);
        }
        rows = count;
    }

    /** A copy with no room to spare. */
    public Block copy() {
        return new Block(this, BlockColumn::copy, rows);
    }

    Block select(int[] chosen, int count) {
        return new Block(this, column -> column.select(chosen, count), count);
    }

    /** About how much of the heap it takes. */
    public long bytes() {
        return Stream.of(columns)
                .mapToLong(column -> BYTES_OF_A_COLUMNS_OBJECTS + column.bytes())
                .sum();
    }
}
