package io.tickyard.storage.formats;

import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ByteWords;
import io.tickyard.storage.columns.ValueType;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.column.values.bitpacking.BytePacker;
import org.apache.parquet.column.values.bitpacking.Packer;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one flat column of a row group, a page at a time. Plain numbers are copied whole and dictionaries are looked up
 * in one loop; Parquet's readers do the rest. Its own column reader takes three times as long, and Spark's needs
 * Hadoop and takes longer to start than this does to decode a row group. {@code HandWrittenBenchmark} compares them.
 */
final class ChunkDecoder {
    private final ColumnDescriptor column;
    private final PageReader pages;
    private final ValueType type;
    private final @Nullable BatchColumn dictionary;

    /** The dictionary's texts, with a word to spare. */
    private final byte[] texts;

    private BatchColumn page;
    private int taken;

    ChunkDecoder(ColumnDescriptor column, PageReader pages, ValueType type) throws IOException {
        this.column = column;
        this.pages = pages;
        this.type = type;
        this.page = new BatchColumn(type);
        DictionaryPage entries = pages.readDictionaryPage();
        this.dictionary = entries == null
                ? null
                : values(
                        column,
                        type,
                        Encoding.PLAIN,
                        entries.getBytes().toInputStream(),
                        entries.getDictionarySize(),
                        new BitSet());
        this.texts = dictionary == null
                ? new byte[0]
                : Arrays.copyOf(dictionary.bytes(), dictionary.bytes().length + Long.BYTES);
    }

    /** At least 1. */
    int leftInPage() throws IOException {
        while (taken == page.rows()) {
            page = decode(Objects.requireNonNull(pages.readPage(), "A column has fewer values than its row group"));
            taken = 0;
        }
        return page.rows() - taken;
    }

    BatchColumn take(int count) {
        taken += count;
        if (count == page.rows()) {
            return page;
        }
        BatchColumn part = new BatchColumn(type);
        part.add(page, taken - count, taken);
        return part;
    }

    private BatchColumn decode(DataPage stored) throws IOException {
        int rows = stored.getValueCount();
        boolean optional = column.getMaxDefinitionLevel() > 0;
        if (stored instanceof DataPageV2 second) {
            BitSet nulls = optional ? nulls(second.getDefinitionLevels().toInputStream(), rows) : new BitSet();
            return decode(second.getDataEncoding(), second.getData().toInputStream(), rows, nulls);
        }
        DataPageV1 first = (DataPageV1) stored;
        if (optional && first.getDlEncoding() != Encoding.RLE) {
            throw new IOException("Column " + column + " has levels in an encoding that Parquet has given up");
        }
        ByteBufferInputStream in = first.getBytes().toInputStream();
        BitSet nulls = optional ? nulls(in.sliceStream(BytesUtils.readIntLittleEndian(in)), rows) : new BitSet();
        return decode(first.getValueEncoding(), in, rows, nulls);
    }

    private static BitSet nulls(ByteBufferInputStream in, int rows) throws IOException {
        int[] levels = unpack(in, 1, rows);
        BitSet nulls = new BitSet();
        for (int from = 0, to = 0; from < rows; from = to) {
            while (to < rows && levels[to] == levels[from]) {
                to++;
            }
            nulls.set(from, to, levels[from] == 0);
        }
        return nulls;
    }

    /** Parquet's hybrid of repeated and bit-packed runs. A few more values than {@code count} may follow. */
    @SuppressWarnings("deprecation") // Its replacement reads through a buffer, a byte at a time.
    private static int[] unpack(ByteBufferInputStream in, int width, int count) throws IOException {
        BytePacker packer = Packer.LITTLE_ENDIAN.newBytePacker(width);
        int[] values = new int[count + Byte.SIZE];
        for (int next = 0; next < count; ) {
            int header = BytesUtils.readUnsignedVarInt(in);
            int end = (int) Math.min(count, next + (long) (header >>> 1) * ((header & 1) == 0 ? 1 : Byte.SIZE));
            if ((header & 1) == 0) {
                Arrays.fill(values, next, end, BytesUtils.readIntLittleEndianPaddedOnBitWidth(in, width));
            } else {
                // A writer may leave off the last group's padding.
                byte[] packed = new byte[(end - next + 7) / Byte.SIZE * width];
                in.readNBytes(packed, 0, packed.length);
                for (int group = 0; next + group * Byte.SIZE < end; group++) {
                    packer.unpack8Values(packed, group * width, values, next + group * Byte.SIZE);
                }
            }
            next = end;
        }
        return values;
    }

    private BatchColumn decode(Encoding encoding, ByteBufferInputStream in, int rows, BitSet nulls) throws IOException {
        if (nulls.cardinality() == rows) {
            return BatchColumn.ofNulls(type, rows);
        }
        if (!encoding.usesDictionary()) {
            return values(column, type, encoding, in, rows, nulls);
        }
        BatchColumn entries = Objects.requireNonNull(dictionary, "A column lacks its dictionary");
        int[] indexes = unpack(in, in.read(), rows - nulls.cardinality());
        if (!type.isBytes()) {
            long[] numbers = new long[rows];
            for (int row = 0, next = 0; row < rows; row++) {
                numbers[row] = nulls.get(row) ? 0 : entries.number(indexes[next++]);
            }
            return BatchColumn.ofNumbers(type, nulls, numbers);
        }
        int[] starts = entries.offsets();
        long length = 0;
        for (int i = rows - nulls.cardinality() - 1; i >= 0; i--) {
            length += starts[indexes[i] + 1] - starts[indexes[i]];
        }
        // With a word to spare on both sides, every short text is copied in one step.

        byte[] bytes = new byte[Math.toIntExact(length + Long.BYTES)];
        int[] offsets = new int[rows + 1];
        boolean dense = nulls.isEmpty();
        for (int row = 0, next = 0, end = 0; row < rows; offsets[++row] = end) {
            if (dense || !nulls.get(row)) {
                int start = starts[indexes[next]];
                int size = starts[indexes[next++] + 1] - start;
                ByteWords.copy(texts, start, bytes, end, size);
                end += size;
            }
        }
        return BatchColumn.ofBytes(type, nulls, offsets, bytes);
    }

    private static BatchColumn values(
            ColumnDescriptor column,
            ValueType type,
            Encoding encoding,
            ByteBufferInputStream in,
            int rows,
            BitSet nulls)
            throws IOException {
        PrimitiveTypeName stored = column.getPrimitiveType().getPrimitiveTypeName();
        if (encoding == Encoding.PLAIN && (stored == PrimitiveTypeName.INT64 || stored == PrimitiveTypeName.DOUBLE)) {
            LongBuffer dense =
                    in.slice(in.available()).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
            long[] numbers = new long[rows];
            for (int from = nulls.nextClearBit(0), to; from < rows; from = nulls.nextClearBit(to)) {
                int gap = nulls.nextSetBit(from);
                to = gap < 0 ? rows : gap;
                dense.get(numbers, from, to - from);
            }
            return BatchColumn.ofNumbers(type, nulls, numbers);
        }
        ValuesReader reader = encoding.getValuesReader(column, ValuesType.VALUES);
        reader.initFromPage(rows, in);
        BatchColumn values = new BatchColumn(type);
        for (int row = 0; row < rows; row++) {
            if (nulls.get(row)) {
                values.addNull();
                continue;
            }
            switch (stored) {
                case BOOLEAN -> values.addLong(reader.readBoolean() ? 1 : 0);
                case INT32 -> values.addLong(reader.readInteger());
                case INT64 -> values.addLong(reader.readLong());
                case FLOAT -> values.addDouble(reader.readFloat());
                case DOUBLE -> values.addDouble(reader.readDouble());
                default -> values.addBytes(reader.readBytes().getBytesUnsafe());
            }
        }
        return values;
    }
}
