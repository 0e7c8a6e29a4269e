package io.tickyard.storage.formats;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * How many digits of a second each column of times needs in text: 0, 3 or 6. Readers such as pandas take the format from
 * the first value, so all of a column must be alike, across the files of a result too.
 *
 * @param digits by column; 0 for one that is not named
 */
public record FractionDigits(Map<String, Integer> digits) implements Serializable {
    public static final FractionDigits NONE = new FractionDigits(Map.of());
    private static final int MOST = 6;

    /** Reads the times of these Parquet files, unless the encoding has no need of that. */
    public static FractionDigits of(Encoding encoding, List<ColumnSpec> columns, Folder folder, List<String> files)
            throws IOException {
        return of(
                encoding,
                columns,
                times -> files.stream()
                        .<Batches.Source>map(name -> () -> ParquetRows.open(folder.file(name), times))
                        .toList());
    }

    /** The same of any rows.
     *
     * @param read gives the rows, with only these columns
     */
    public static FractionDigits of(
            Encoding encoding, List<ColumnSpec> columns, Function<List<ColumnSpec>, List<Batches.Source>> read)
            throws IOException {
        if (!encoding.isText() || encoding.classic() != null) {
            return NONE;
        }
        List<ColumnSpec> times = times(columns);
        FractionDigits found = atLeast(columns);
        for (Iterator<Batches.Source> sources = read.apply(times).iterator();
                sources.hasNext() && !found.isMostFor(times); ) {
            try (Batches rows = sources.next().open()) {
                for (Batch batch = rows.next(); batch != null && !found.isMostFor(times); batch = rows.next()) {
                    found = found.and(of(batch));
                }
            }
        }
        return found;
    }

    public static FractionDigits of(Batch rows) {
        Map<String, Integer> digits = new HashMap<>();
        for (ColumnSpec column : times(rows.specs())) {
            BatchColumn times = rows.column(column.name());
            int most = 0;
            for (int row = 0; row < rows.rows() && most < MOST; row++) {
                long micros = times.number(row);
                most = Math.max(most, micros % 1_000_000 == 0 ? 0 : micros % 1000 == 0 ? 3 : MOST);
            }
            digits.put(column.name(), most);
        }
        return atLeast(rows.specs()).and(new FractionDigits(digits));
    }

    public FractionDigits and(FractionDigits other) {
        Map<String, Integer> most = new HashMap<>(digits);
        other.digits.forEach((column, count) -> most.merge(column, count, Math::max));
        return new FractionDigits(most);
    }

    /** Ticks always show microseconds. */
    private static FractionDigits atLeast(List<ColumnSpec> columns) {
        return ColumnSpec.names(columns).contains("time_ns")
                ? new FractionDigits(
                        times(columns).stream().collect(Collectors.toMap(ColumnSpec::name, column -> MOST)))
                : NONE;
    }

    private boolean isMostFor(List<ColumnSpec> columns) {
        return columns.stream().allMatch(column -> digits.getOrDefault(column.name(), 0) == MOST);
    }

    private static List<ColumnSpec> times(List<ColumnSpec> columns) {
        return columns.stream().filter(column -> column.type().isTime()).toList();
    }
}
