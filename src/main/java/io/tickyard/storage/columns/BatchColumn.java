package io.tickyard.storage.columns;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * One column of a {@link Batch}. Texts, binaries and decimals lie end to end. Every other value is 64 bits, those of a
 * double for both kinds of floating point. A null takes no bytes, or is 0.
 */
public final class BatchColumn implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int BYTES_OF_AN_OBJECT = 1024;

    private final ValueType type;
    private final BitSet nulls;
    private long[] numbers;
    private int[] offsets;
    private byte[] bytes;
    private final ArrayList<@Nullable Object> objects = new ArrayList<>();
    private int rows;

    public BatchColumn(ValueType type) {
        this(type, new BitSet(), new long[0], new int[1], new byte[0], 0);
    }

    private BatchColumn(ValueType type, BitSet nulls, long[] numbers, int[] offsets, byte[] bytes, int rows) {
        this.type = type;
        this.nulls = nulls;
        this.numbers = numbers;
        this.offsets = offsets;
        this.bytes = bytes;
        this.rows = rows;
    }

    /** It takes the arrays over. */
    public static BatchColumn ofNumbers(ValueType type, BitSet nulls, long[] numbers) {
        return new BatchColumn(type, nulls, numbers, new int[1], new byte[0], numbers.length);
    }

    /** It takes the arrays over. There is one offset more than there are rows. */
    public static BatchColumn ofBytes(ValueType type, BitSet nulls, int[] offsets, byte[] bytes) {
        return new BatchColumn(type, nulls, new long[0], offsets, bytes, offsets.length - 1);
    }

    /** One text, so many times. */
    public static BatchColumn ofText(String text, int rows) {
        int length = text.getBytes(UTF_8).length;
        int[] offsets = new int[rows + 1];
        Arrays.setAll(offsets, row -> row * length);
        return ofBytes(ValueType.TEXT, new BitSet(), offsets, text.repeat(rows).getBytes(UTF_8));
    }

    public static BatchColumn ofNulls(ValueType type, int rows) {
        BitSet all = new BitSet();
        all.set(0, rows);
        if (type == ValueType.OBJECT) {
            BatchColumn objects = new BatchColumn(type, all, new long[0], new int[1], new byte[0], rows);
            objects.objects.addAll(Collections.nCopies(rows, null));
            return objects;
        }
        return type.isBytes()
                ? ofBytes(type, all, new int[rows + 1], new byte[0])
                : ofNumbers(type, all, new long[rows]);
    }

    public ValueType type() {
        return type;
    }

    public int rows() {
        return rows;
    }

    public void addNull() {
        nulls.set(rows);
        if (type.isBytes()) {
            addBytes(bytes, 0, 0);
        } else if (type == ValueType.OBJECT) {
            addObject(null);
        } else {
            addLong(0);
        }
    }

    public void addLong(long value) {
        if (rows == numbers.length) {
            numbers = Arrays.copyOf(numbers, Math.max(16, 2 * rows));
        }
        numbers[rows++] = value;
    }

    public void addDouble(double value) {
        addLong(Double.doubleToLongBits(value));
    }

    public void addBytes(byte[] value) {
        addBytes(value, 0, value.length);
    }

    public void addBytes(byte[] source, int from, int length) {
        int start = offsets[rows];
        makeRoom(1, length);
        ByteWords.copy(source, from, bytes, start, length);
        offsets[++rows] = start + length;
    }

    public void addObject(@Nullable Object value) {
        objects.add(value);
        rows++;
    }

    public void add(BatchColumn source, int from, int to) {
        int count = to - from;
        if (source.hasNulls()) {
            BitSet some = source.nulls.get(from, to);
            for (int first = some.nextSetBit(0), end; first >= 0; first = some.nextSetBit(end)) {
                end = some.nextClearBit(first);
                nulls.set(rows + first, rows + end);
            }
        }
        if (type.isBytes()) {
            int length = source.offsets[to] - source.offsets[from];
            int shift = offsets[rows] - source.offsets[from];
            makeRoom(count, length);
            System.arraycopy(source.bytes, source.offsets[from], bytes, offsets[rows], length);
            for (int i = 1; i <= count; i++) {
                offsets[rows + i] = source.offsets[from + i] + shift;
            }
        } else if (type == ValueType.OBJECT) {
            objects.addAll(source.objects.subList(from, to));
        } else {
            if (rows + count > numbers.length) {
                numbers = Arrays.copyOf(numbers, Math.max(rows + count, 2 * rows));
            }
            System.arraycopy(source.numbers, from, numbers, rows, count);
        }
        rows += count;
    }

    /** The values of the rows that a stretch of {@code order} names. */
    BatchColumn take(int[] order, int from, int to) {
        if (nulls.nextClearBit(0) >= rows) {
            return ofNulls(type, to - from);
        }
        BatchColumn taken = new BatchColumn(type);
        if (type.isBytes()) {
            taken.makeRoom(to - from, (int) ((long) offsets[rows] * (to - from) / rows) + Long.BYTES);
            for (int i = from; i < to; i++) {
                taken.addBytes(bytes, offsets[order[i]], length(order[i]));
            }
        } else if (type == ValueType.OBJECT) {
            Arrays.stream(order, from, to).forEach(row -> taken.addObject(objects.get(row)));
        } else {
            long[] values = new long[to - from];
            for (int i = from; i < to; i++) {
                values[i - from] = numbers[order[i]];
            }
            taken.numbers = values;
            taken.rows = values.length;
        }
        for (int i = from; i < to && hasNulls(); i++) {
            taken.nulls.set(i - from, nulls.get(order[i]));
        }
        return taken;
    }

    /** A column of doubles with the same nulls. It takes over the array, which has their bits. */
    public BatchColumn withDoubles(long[] bits) {
        nulls.stream().forEach(row -> bits[row] = 0);
        return ofNumbers(ValueType.DOUBLE, (BitSet) nulls.clone(), bits);
    }

    private void makeRoom(int values, int length) {
        if (rows + values >= offsets.length) {
            offsets = Arrays.copyOf(offsets, Math.max(rows + values + 1, 2 * rows));
        }
        if (length > bytes.length - offsets[rows]) {
            bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(offsets[rows], length), 2 * bytes.length));
        }
    }

    void truncate(int count) {
        nulls.clear(count, rows);
        objects.subList(Math.min(count, objects.size()), objects.size()).clear();
        rows = count;
    }

    public boolean hasNulls() {
        return !nulls.isEmpty();
    }

    public int nullCount() {
        return nulls.cardinality();
    }

    public boolean isNull(int row) {
        return nulls.get(row);
    }

    /** A bit for each row that is not null, as both Arrow and Parquet pack them. */
    public byte[] presence() {
        BitSet present = new BitSet(rows);
        present.set(0, rows);
        present.andNot(nulls);
        return Arrays.copyOf(present.toByteArray(), (rows + 7) / 8);
    }

    public long number(int row) {
        return numbers[row];
    }

    public double real(int row) {
        return Double.longBitsToDouble(numbers[row]);
    }

    /** Of a column of whole or floating numbers. A null is NaN. */
    public double orNaN(int row) {
        long bits = numbers[row];
        if (bits == 0 && isNull(row)) {
            return Double.NaN;
        }
        return type == ValueType.DOUBLE || type == ValueType.FLOAT ? Double.longBitsToDouble(bits) : (double) bits;
    }

    public String text(int row) {
        return new String(bytes, offsets[row], length(row), UTF_8);
    }

    public byte[] binary(int row) {
        return Arrays.copyOfRange(bytes, offsets[row], offsets[row + 1]);
    }

    public BigDecimal decimal(int row, int scale) {
        return new BigDecimal(new BigInteger(bytes, offsets[row], length(row)), scale);
    }

    public int length(int row) {
        return offsets[row + 1] - offsets[row];
    }

    /** A text, a double or a long, as the column holds it; or its object. */
    public @Nullable Object value(int row) {
        return isNull(row)
                ? null
                : switch (type) {
                    case TEXT -> text(row);
                    case BINARY, DECIMAL -> binary(row);
                    case FLOAT, DOUBLE -> (Object) real(row);
                    case OBJECT -> objects.get(row);
                    default -> (Object) number(row);
                };
    }

    /** The arrays themselves, for reading many values at once. They may be longer than the column. */
    public long[] numbers() {
        return numbers;
    }

    public int[] offsets() {
        return offsets;
    }

    public byte[] bytes() {
        return bytes;
    }

    /** Of a column of texts, the first row after {@code from} that has another value, or else {@code to}. */
    public int endOfRun(int from, int to) {
        int length = length(from);
        int end = from + 1;
        if (length == 0) {
            while (end < to && length(end) == 0 && isNull(end) == isNull(from)) {
                end++;
            }
            return end;
        }
        // Texts of one length are all equal as far as their bytes repeat.
        for (int step = 4; end < to; step *= 2) {
            int limit = (int) Math.min(to, (long) end + step);
            int even = end;
            while (even < limit && length(even) == length) {
                even++;
            }
            int differs =
                    Arrays.mismatch(bytes, offsets[end], offsets[even], bytes, offsets[end - 1], offsets[even - 1]);
            if (differs >= 0 || even < limit) {
                return differs >= 0 ? end + differs / length : even;
            }
            end = limit;
        }
        return end;
    }

    long size() {
        return type.isBytes()
                ? (long) Integer.BYTES * rows + offsets[rows]
                : (long) rows * (type == ValueType.OBJECT ? BYTES_OF_AN_OBJECT : Long.BYTES);
    }
}
