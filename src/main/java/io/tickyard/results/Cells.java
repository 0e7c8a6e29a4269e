package io.tickyard.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VarCharVector;
import org.apache.arrow.vector.VectorSchemaRoot;

/**
 * One column's values as text that reads back to the same values.
 *
 * @param bare whether the text stands without quotes in JSON
 */
record Cells(FieldVector vector, boolean bare, IntFunction<String> text) {
    private static final DateTimeFormatter MICROSECONDS =
            new DateTimeFormatterBuilder().appendInstant(6).toFormatter();

    static List<Cells> of(VectorSchemaRoot rows) {
        // Readers that guess a format from the first value need all times alike: ticks always show microseconds.
        DateTimeFormatter times = rows.getVector("time_ns") == null ? DateTimeFormatter.ISO_INSTANT : MICROSECONDS;
        return rows.getFieldVectors().stream().map(vector -> of(vector, times)).toList();
    }

    private static Cells of(FieldVector vector, DateTimeFormatter times) {
        return switch (ValueType.of(vector.getField())) {
            case TEXT -> new Cells(vector, false, row -> new String(((VarCharVector) vector).get(row), UTF_8));
            case DOUBLE -> new Cells(vector, true, row -> plain(((Float8Vector) vector).get(row)));
            case LONG -> new Cells(vector, true, row -> Long.toString(((BigIntVector) vector).get(row)));
            case TIMESTAMP ->
                new Cells(
                        vector,
                        false,
                        row -> times.format(
                                Instant.EPOCH.plus(((TimeStampVector) vector).get(row), ChronoUnit.MICROS)));
            case DATE ->
                new Cells(
                        vector,
                        false,
                        row -> LocalDate.ofEpochDay(((DateDayVector) vector).get(row))
                                .toString());
        };
    }

    /** The shortest digits that give the same double, without an exponent. */
    static String plain(double value) {
        String shortest = NumberOutput.toString(value, true);
        if (shortest.indexOf('E') < 0) {
            return shortest;
        }
        String plain = new BigDecimal(shortest).stripTrailingZeros().toPlainString();
        return plain.indexOf('.') < 0 ? plain + ".0" : plain;
    }
}
