package io.tickyard.storage.formats;

import io.tickyard.storage.columns.ColumnSpec;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/**
 * A row group of a Parquet file that is open.
 *
 * @param chunks one for each column that is read; null where the file lacks it
 */
public record StoredGroup(
        SeekableInputStream file, int rows, List<ColumnSpec> columns, List<@Nullable ColumnChunkMetaData> chunks) {
    /**
     * No value of a column is less or greater.
     *
     * @param least null if every value is, as is {@code greatest}
     */
    public record Extremes(@Nullable Object least, @Nullable Object greatest, boolean hasNulls) {
        public static final Extremes OF_NULLS = new Extremes(null, null, true);
    }

    /** Of a column of texts or of whole numbers; empty if the file does not say. A column that is not read is all null. */
    public Optional<Extremes> extremes(String column) {
        int ordinal = ColumnSpec.names(columns).indexOf(column);
        ColumnChunkMetaData chunk = ordinal < 0 ? null : chunks.get(ordinal);
        Statistics<?> known = chunk == null ? null : chunk.getStatistics();
        if (chunk == null || (known != null && known.getNumNulls() == rows)) {
            return Optional.of(Extremes.OF_NULLS);
        }
        return known == null || !known.hasNonNullValue()
                ? Optional.empty()
                : Optional.of(new Extremes(
                        plain(known.genericGetMin()), plain(known.genericGetMax()), known.getNumNulls() != 0));
    }

    private static Object plain(Object value) {
        return value instanceof Binary text ? text.toStringUsingUTF8() : value;
    }
}
