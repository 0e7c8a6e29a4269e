package io.tickyard.storage.columns;

import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Some thousands of rows, by column, in plain arrays: nearly a Parquet page, and nearly an Arrow batch. Being on the heap,
 * it needs no closing, and Spark can cache it. Whoever makes a batch fills it; once handed on, it does not change.
 */
public final class Batch implements Serializable {
    /** Enough rows that the work for each batch does not count, and few enough that they stay in a core's cache. */
    public static final int USUAL_ROWS = 8192;

    private static final long serialVersionUID = 1;
    private static final long USUAL_BYTES = 8 << 20;
    private static final int BYTES_OF_A_COLUMNS_OBJECTS = 150;

    private final ColumnSpec[] specs;
    private final BatchColumn[] columns;
    private int rows;

    /** An empty batch, to be filled. */
    public Batch(List<ColumnSpec> specs) {
        this(specs, specs.stream().map(spec -> new BatchColumn(spec.type())).toList(), 0);
    }

    public Batch(List<ColumnSpec> specs, List<BatchColumn> columns, int rows) {
        this.specs = specs.toArray(ColumnSpec[]::new);
        this.columns = columns.toArray(BatchColumn[]::new);
        this.rows = rows;
    }

    public List<ColumnSpec> specs() {
        return List.of(specs);
    }

    public int rows() {
        return rows;
    }

    public int width() {
        return columns.length;
    }

    public ColumnSpec spec(int ordinal) {
        return specs[ordinal];
    }

    public BatchColumn column(int ordinal) {
        return columns[ordinal];
    }

    public BatchColumn column(String name) {
        return find(name).orElseThrow(() -> new IllegalArgumentException("The rows have no column " + name));
    }

    public Optional<BatchColumn> find(String name) {
        for (int i = 0; i < specs.length; i++) {
            if (specs[i].name().equals(name)) {
                return Optional.of(columns[i]);
            }
        }
        return Optional.empty();
    }

    /** Call it once every column has been given one more value. */
    public void endRow() {
        rows++;
    }

    /** Adds a row of nulls, longs, doubles, and other values as text. */
    public void addRow(List<@Nullable Object> row) {
        for (int i = 0; i < row.size(); i++) {
            Object value = row.get(i);
            if (value == null) {
                columns[i].addNull();
            } else if (value instanceof Long number) {
                columns[i].addLong(number);
            } else if (value instanceof Double number) {
                columns[i].addDouble(number);
            } else {
                columns[i].addBytes(value.toString().getBytes(StandardCharsets.UTF_8));
            }
        }
        endRow();
    }

    /** Adds a stretch of another batch, whose first columns are this one's. */
    public void add(Batch source, int from, int to) {
        for (int i = 0; i < columns.length; i++) {
            columns[i].add(source.columns[i], from, to);
        }
        rows += to - from;
    }

    /** Whether it is time to hand the batch on. */
    public boolean isFull() {
        return rows >= USUAL_ROWS || bytes() >= USUAL_BYTES;
    }

    /** Keeps the first rows, and nothing of a row that was begun. */
    public void truncate(int count) {
        for (BatchColumn column : columns) {
            column.truncate(count);
        }
        rows = count;
    }

    /** A copy of a stretch, with no room to spare. */
    public Batch copy(int from, int to) {
        Batch copy = new Batch(specs());
        copy.add(this, from, to);
        return copy;
    }

    public Batch slice(int from, int to) {
        return to - from == rows ? this : copy(from, to);
    }

    public Batch select(BitSet chosen) {
        if (chosen.nextClearBit(0) >= rows) {
            return this;
        }
        Batch copy = new Batch(specs());
        for (int from = chosen.nextSetBit(0), to; from >= 0; from = chosen.nextSetBit(to)) {
            to = chosen.nextClearBit(from);
            copy.add(this, from, to);
        }
        return copy;
    }

    /** The rows that a stretch of {@code order} names, in that order. */
    public Batch take(int[] order, int from, int to) {
        return new Batch(
                specs(),
                Stream.of(columns).map(column -> column.take(order, from, to)).toList(),
                to - from);
    }

    /** A column for {@link BatchColumn#orNaN}. One that is absent, or not of numbers, is all nulls. */
    public BatchColumn numbers(String name) {
        int at = ColumnSpec.names(specs()).indexOf(name);
        if (at < 0 || !specs[at].type().isNumber()) {
            return BatchColumn.ofNulls(ValueType.DOUBLE, rows);
        }
        BatchColumn column = columns[at];
        return column.type() != ValueType.DECIMAL
                ? column
                : column.withDoubles(IntStream.range(0, rows)
                        .mapToDouble(row -> column.isNull(row)
                                ? 0
                                : column.decimal(row, specs[at].scale()).doubleValue())
                        .mapToLong(Double::doubleToLongBits)
                        .toArray());
    }

    /** The same with this column, in the place of any of its name. */
    public Batch with(String name, BatchColumn column) {
        List<ColumnSpec> wider = new ArrayList<>(specs());
        List<BatchColumn> all = new ArrayList<>(List.of(columns));
        int place = ColumnSpec.names(wider).indexOf(name);
        if (place < 0) {
            wider.add(new ColumnSpec(name, column.type()));
            all.add(column);
        } else {
            all.set(place, column);
        }
        return new Batch(wider, all, rows);
    }

    /** The columns of these names, not copied. */
    public Batch project(List<ColumnSpec> wanted) {
        return new Batch(
                wanted, wanted.stream().map(spec -> column(spec.name())).toList(), rows);
    }

    /** About how much of the heap its values take. */
    public long bytes() {
        long bytes = 0;
        for (BatchColumn column : columns) {
            bytes += BYTES_OF_A_COLUMNS_OBJECTS + column.size();
        }
        return bytes;
    }
}
