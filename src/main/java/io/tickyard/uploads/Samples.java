package io.tickyard.uploads;

import com.google.common.base.Suppliers;
import io.tickyard.uploads.text.Cells;
import io.tickyard.uploads.text.RawRecord;
import io.tickyard.uploads.text.Splitter;
import io.tickyard.uploads.values.Amount;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values in an input's first records, by which its columns are recognized. They are read when first asked for. */
public final class Samples {
    static final int RECORDS = 200;

    private static final int LONGEST = 200;

    private final Supplier<List<List<String>>> records;

    /** @param first gives up to {@link #RECORDS} */
    Samples(Supplier<List<RawRecord>> first, Splitter splitter, int width, Set<String> nulls) {
        this.records = Suppliers.memoize(() -> first.get().stream()
                .map(record -> values(record, splitter, width, nulls))
                .toList());
    }

    /** The values of a record, or none if it is malformed. */
    private static List<String> values(RawRecord record, Splitter splitter, int width, Set<String> nulls) {
        Cells cells = splitter.split(record.text());
        return record.flaw() != null || cells.flaw() != null
                ? List.of()
                : IntStream.range(0, width)
                        .mapToObj(i -> tidy(cells.get(i), nulls))
                        .toList();
    }

    private static String tidy(@Nullable String value, Set<String> nulls) {
        String text = value == null ? "" : value.strip();
        return nulls.contains(text) ? "" : text.substring(0, Math.min(text.length(), LONGEST));
    }

    /** Those that are well formed, with the empty text for a missing value. */
    public List<List<String>> records() {
        return records.get().stream().filter(record -> !record.isEmpty()).toList();
    }

    /** The values that are there. */
    public List<String> of(int column) {
        return records.get().stream()
                .filter(record -> column >= 0 && column < record.size())
                .map(record -> record.get(column))
                .filter(value -> !value.isEmpty() && !Amount.isDash(value))
                .toList();
    }

    /** Whether it has values, and all are so. */
    public boolean all(int column, Predicate<String> test) {
        List<String> values = of(column);
        return !values.isEmpty() && values.stream().allMatch(test);
    }

    /** Whether over half of the values are so. */
    public boolean mostly(int column, Predicate<String> test) {
        List<String> values = of(column);
        return 2 * values.stream().filter(test).count() > values.size();
    }
}
