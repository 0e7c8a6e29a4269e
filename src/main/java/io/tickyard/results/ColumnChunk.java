package io.tickyard.results;

import java.io.IOException;
import org.apache.arrow.vector.BaseVariableWidthVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/**
 * One column of a row group, with a data page for each Arrow vector or block. Their buffers are close to Parquet's plain
 * encoding, so a page is mostly a copy. Parquet's own column writer, taking a value at a time, costs more than all the
 * rest of an extraction.
 */
final class ColumnChunk {
    private final PrimitiveType type;
    private final PageWriter pages;
    private final TextDictionary dictionary = new TextDictionary();

    ColumnChunk(PrimitiveType type, PageWriter pages) {
        this.type = type;
        this.pages = pages;
    }

    /** Encodes a page's values plainly, and notes their least and greatest. */
    private interface Plain {
        BytesInput encode(Statistics<?> statistics);
    }

    void add(FieldVector vector, int count) throws IOException {
        Presence present = Presence.of(vector, count);
        Texts texts =
                vector instanceof BaseVariableWidthVector some && present.values() > 0 ? Texts.of(some, count) : null;
        add(present, texts, statistics -> PlainValues.encode(vector, present, statistics));
    }

    void add(BlockColumn column) throws IOException {
        Presence present = column.presence();
        Texts texts = column.type() == ValueType.TEXT && present.values() > 0 ? column.texts() : null;
        add(present, texts, statistics -> PlainValues.encode(column, present, statistics));
    }

    private void add(Presence present, @Nullable Texts texts, Plain plain) throws IOException {
        int count = present.rows();
        Statistics<?> statistics = Statistics.createStats(type);
        statistics.incrementNumNulls(count - present.values());
        BytesInput indexes = texts == null ? null : dictionary.encode(texts, present, statistics);
        pages.writePage(
                BytesInput.concat(present.definitionLevels(), indexes == null ? plain.encode(statistics) : indexes),
                count,
                count,
                statistics,
                Encoding.RLE,
                Encoding.RLE,
                indexes == null ? Encoding.PLAIN : Encoding.RLE_DICTIONARY);
    }

    void finish() throws IOException {
        if (dictionary.isUsed()) {
            pages.writeDictionaryPage(dictionary.page());
        }
    }
}
