package io.tickyard.results;

import java.io.IOException;
import org.apache.arrow.vector.BaseVariableWidthVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.schema.PrimitiveType;

/**
 * One column of a row group, with a data page for each Arrow vector. Arrow's buffers are close to Parquet's plain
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

    void add(FieldVector vector, int count) throws IOException {
        Presence present = Presence.of(vector, count);
        Statistics<?> statistics = Statistics.createStats(type);
        statistics.incrementNumNulls(count - present.values());
        BytesInput indexes = vector instanceof BaseVariableWidthVector texts && present.values() > 0
                ? dictionary.encode(Texts.of(texts, count), present, statistics)
                : null;
        pages.writePage(
                BytesInput.concat(
                        present.definitionLevels(),
                        indexes == null ? PlainValues.encode(vector, present, statistics) : indexes),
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
