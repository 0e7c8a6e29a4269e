package io.tickyard.uploads.rows;

import com.google.common.base.Suppliers;
import io.tickyard.errors.TickyardException;
import io.tickyard.uploads.syntax.Cells;
import io.tickyard.uploads.syntax.RawRecord;
import io.tickyard.uploads.syntax.Splitter;
import io.tickyard.uploads.values.Amount;
import io.tickyard.uploads.values.BadValue;
import io.tickyard.uploads.values.DateOrder;
import io.tickyard.uploads.values.Notation;
import io.tickyard.uploads.values.TimeVote;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values in an input's first records, by which its columns are recognized. They are read when first asked for. */
public final class Samples {
    public static final int RECORDS = 200;

    private static final int LONGEST = 200;

    private final Supplier<List<Cells>> cells;
    private final Supplier<List<List<String>>> records;

    /** @param first gives up to {@link #RECORDS} */
    public Samples(Supplier<List<RawRecord>> first, Splitter splitter, int width, Set<String> nulls) {
        this.cells = Suppliers.memoize(() -> first.get().stream()
                .filter(record -> record.flaw() == null)
                .map(record -> splitter.split(record.text()))
                .filter(record -> record.flaw() == null)
                .toList());
        this.records = Suppliers.memoize(() -> cells.get().stream()
                .map(record -> IntStream.range(0, width)
                        .mapToObj(i -> tidy(record.get(i), nulls))
                        .toList())
                .toList());
    }

    /** Why these fields would not read nearly all of the records. The rest of an input may still settle how it is written. */
    public Optional<String> objection(List<Field> fields, ReadOptions options) {
        List<String> objections = new ArrayList<>();
        for (Field field : fields.stream().filter(Field::isPresent).toList()) {
            Notation notation = options.dialect().decimalMark() != null
                    ? options.dialect().notation()
                    : of(field.column()).stream().anyMatch(value -> Notation.shownBy(value) == Notation.COMMA)
                            ? Notation.COMMA
                            : Notation.POINT;
            TimeVote times = new TimeVote();
            of(field.dateColumn()).forEach(times::see);
            FieldParser parser = new FieldParser(
                    field,
                    notation,
                    times.style(records().size() < RECORDS ? DateOrder.UNKNOWN : DateOrder.DAY_FIRST),
                    options);
            for (Cells record : cells.get()) {
                try {
                    Object unused = parser.parse(record);
                } catch (BadValue bad) {
                    objections.add("As " + field.name() + ", "
                            + TickyardException.quote(tidy(record.get(field.column()), Set.of())) + " "
                            + bad.getMessage() + ".");
                }
            }
        }
        return objections.stream()
                .findFirst()
                .filter(first -> 10L * objections.size() > records().size());
    }

    private static String tidy(@Nullable String value, Set<String> nulls) {
        String text = value == null ? "" : value.strip();
        return nulls.contains(text) ? "" : text.substring(0, Math.min(text.length(), LONGEST));
    }

    /** Those that are well formed, with the empty text for a missing value. */
    public List<List<String>> records() {
        return records.get();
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
