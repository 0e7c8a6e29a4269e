package io.tickyard.storage.formats;

import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.TextDictionary;
import io.tickyard.storage.columns.ValueType;
import java.io.IOException;
import java.util.List;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/**
 * One column of a row group, with a data page for each batch. Its arrays are close to Parquet's plain
 * encoding, so a page is mostly a copy. Parquet's own column writer, taking a value at a time, costs more than all the
 * rest of an extraction.
 */
final class ColumnChunk {
    /** An index fits a byte. That covers symbols, exchanges and conditions. */
    private static final int MOST_ENTRIES = 256;

    private final PrimitiveType type;
    private final PageWriter pages;
    private final TextDictionary dictionary = new TextDictionary(MOST_ENTRIES);
    private boolean indexed;
    private boolean overflown;

    ColumnChunk(PrimitiveType type, PageWriter pages) {
        this.type = type;
        this.pages = pages;
    }

    void add(BatchColumn column) throws IOException {
        int count = column.rows();
        int present = count - column.nullCount();
        Statistics<?> statistics = Statistics.createStats(type);
        statistics.incrementNumNulls(count - present);
        BytesInput indexes =
                column.type() == ValueType.TEXT && present > 0 ? indexes(column, present, statistics) : null;
        BytesInput values = indexes == null ? PlainValues.encode(column, present, statistics) : indexes;
        BytesInput levels = present == count || present == 0
                ? repeatedRun(count, present == 0 ? 0 : 1)
                : packedRun((count + 7) / 8, column.presence());
        // NaN has no place in an order. One page without statistics leaves its whole chunk without.
        boolean unordered = statistics.hasNonNullValue()
                && statistics.genericGetMax() instanceof Number greatest
                && Double.isNaN(greatest.doubleValue());
        pages.writePage(
                BytesInput.concat(BytesInput.fromInt((int) levels.size()), levels, values),
                count,
                count,
                unordered ? Statistics.getBuilderForReading(type).build() : statistics,
                Encoding.RLE,
                Encoding.RLE,
                indexes == null ? Encoding.PLAIN : Encoding.RLE_DICTIONARY);
    }

    /** The page's texts as entries of the dictionary; null, with the statistics untouched, if they do not fit. */
    private @Nullable BytesInput indexes(BatchColumn texts, int present, Statistics<?> statistics) {
        int groups = (present + 7) / 8;
        byte[] indexes = new byte[groups * 8];
        boolean[] onPage = new boolean[MOST_ENTRIES];
        for (int row = 0, next = 0; row < texts.rows() && !overflown; row++) {
            if (!texts.isNull(row)) {
                int index = dictionary.indexOf(texts, row);
                overflown = index < 0;
                indexes[next++] = (byte) index;
                onPage[Math.max(0, index)] = true;
            }
        }
        if (overflown) {
            return null;
        }
        indexed = true;
        int distinct = 0;
        for (int index = 0; index < dictionary.entries().size(); index++) {
            if (onPage[index]) {
                statistics.updateStats(
                        Binary.fromConstantByteArray(dictionary.entries().get(index)));
                distinct++;
            }
        }
        return BytesInput.concat(
                BytesInput.from(new byte[] {Byte.SIZE}),
                distinct == 1 ? repeatedRun(present, indexes[0]) : packedRun(groups, indexes));
    }

    /** In Parquet's hybrid encoding, a value of at most eight bits, many times over. */
    private static BytesInput repeatedRun(int times, int value) {
        return BytesInput.concat(BytesInput.fromUnsignedVarInt(times << 1), BytesInput.from(new byte[] {(byte) value}));
    }

    /** In Parquet's hybrid encoding, groups of eight values, already packed. */
    private static BytesInput packedRun(int groups, byte[] packed) {
        return BytesInput.concat(BytesInput.fromUnsignedVarInt((groups << 1) | 1), BytesInput.from(packed));
    }

    void finish() throws IOException {
        if (indexed) {
            List<BytesInput> entries = dictionary.entries().stream()
                    .map(entry -> BytesInput.concat(BytesInput.fromInt(entry.length), BytesInput.from(entry)))
                    .toList();
            pages.writeDictionaryPage(new DictionaryPage(BytesInput.concat(entries), entries.size(), Encoding.PLAIN));
        }
    }
}
