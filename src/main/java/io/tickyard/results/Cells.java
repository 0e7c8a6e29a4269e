package io.tickyard.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.TimeStampVector;
import org.apache.arrow.vector.VarBinaryVector;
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
    private static final Set<ValueType> BARE = EnumSet.range(ValueType.BOOLEAN, ValueType.DECIMAL);

    static List<Cells> of(VectorSchemaRoot rows) {
        // Readers that guess a format from the first value need all times alike: ticks always show microseconds.
        DateTimeFormatter times = rows.getVector("time_ns") == null ? DateTimeFormatter.ISO_INSTANT : MICROSECONDS;
        return rows.getFieldVectors().stream().map(vector -> of(vector, times)).toList();
    }

    private static Cells of(FieldVector vector, DateTimeFormatter times) {
        ValueType type = ValueType.of(vector.getField());
        IntFunction<String> text = switch (type) {
            case TEXT -> row -> new String(((VarCharVector) vector).get(row), UTF_8);
            case BINARY -> row -> Base64.getEncoder().encodeToString(((VarBinaryVector) vector).get(row));
            case BOOLEAN, INT, LONG -> row -> vector.getObject(row).toString();
            case FLOAT -> row -> plain(NumberOutput.toString(((Float4Vector) vector).get(row), true));
            case DOUBLE -> row -> plain(((Float8Vector) vector).get(row));
            case DECIMAL -> row -> ((DecimalVector) vector).getObject(row).toPlainString();
            case DATE ->
                row -> LocalDate.ofEpochDay(((DateDayVector) vector).get(row)).toString();
            case TIMESTAMP -> row -> times.format(instant(vector, row));
            case LOCAL_TIMESTAMP -> row -> times.format(instant(vector, row)).replace("Z", "");
        };
        return new Cells(vector, BARE.contains(type), text);
    }

    private static Instant instant(FieldVector vector, int row) {
        return Instant.EPOCH.plus(((TimeStampVector) vector).get(row), ChronoUnit.MICROS);
    }

    /** The shortest digits that give the same double, without an exponent. */
    static String plain(double value) {
        return plain(NumberOutput.toString(value, true));
    }

    private static String plain(String shortest) {
        if (shortest.indexOf('E') < 0) {
            return shortest;
        }
        String plain = new BigDecimal(shortest).stripTrailingZeros().toPlainString();
        return plain.indexOf('.') < 0 ? plain + ".0" : plain;
    }
}
