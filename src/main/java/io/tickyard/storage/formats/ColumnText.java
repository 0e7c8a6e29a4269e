package io.tickyard.storage.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.TextDictionary;
import io.tickyard.storage.columns.ValueType;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;

/**
 * Writes one column's values as text that reads back to the same values. Prices, times and the few texts of a column of
 * market data are written without making an object, which the library's formatters take several times as long for.
 */
final class ColumnText {
    private static final int MOST_REMEMBERED = 256;

    private static final int DECIMALS = 6;
    private static final int MILLION = 1_000_000;

    /** Below this, six decimals make at most 15 digits, of which no two sets give the same double. */
    private static final double LARGEST_PRICE = 1e9;

    private static final long FIRST_SECOND_OF_YEAR_10000 = 253_402_300_800L;

    private final ColumnSpec spec;
    private final int fractionDigits;
    private final DateTimeFormatter times;
    private final UnaryOperator<String> escape;
    private final String quote;
    private final byte[] afterTime;
    private final TextDictionary dictionary = new TextDictionary(MOST_REMEMBERED);
    private final List<byte[]> escaped = new ArrayList<>();
    private long lastDay = -1;
    private byte[] upToHours = {};

    /** Any text goes through {@code escape}. What is no number but needs no escaping stands between two {@code quote}s. */
    ColumnText(ColumnSpec spec, FractionDigits fractions, UnaryOperator<String> escape, String quote) {
        this.spec = spec;
        this.fractionDigits = fractions.digits().getOrDefault(spec.name(), 0);
        this.times =
                new DateTimeFormatterBuilder().appendInstant(fractionDigits).toFormatter(Locale.ROOT);
        this.escape = escape;
        this.quote = quote;
        this.afterTime = ((spec.type() == ValueType.TIMESTAMP ? "Z" : "") + quote).getBytes(UTF_8);
    }

    void write(BatchColumn column, int row, TextBuffer out) {
        switch (spec.type()) {
            case TEXT -> writeText(column, row, out);
            case INT, LONG -> out.addNumber(column.number(row));
            case DOUBLE -> writeDouble(column.real(row), out);
            case TIMESTAMP, LOCAL_TIMESTAMP -> writeTime(column.number(row), out);
            case BINARY -> out.add(escape.apply(Base64.getEncoder().encodeToString(column.binary(row))));
            case BOOLEAN -> out.add(String.valueOf(column.number(row) != 0));
            case FLOAT -> out.add(number(column.real(row), NumberOutput.toString((float) column.real(row), true)));
            case DECIMAL -> out.add(column.decimal(row, spec.scale()).toPlainString());
            case DATE ->
                out.add(escape.apply(LocalDate.ofEpochDay(column.number(row)).toString()));
            case OBJECT -> throw new IllegalArgumentException("A result cannot hold the column " + spec.name());
        }
    }

    private void writeText(BatchColumn column, int row, TextBuffer out) {
        int index = column.length(row) > 100 ? -1 : dictionary.indexOf(column, row);
        if (index == escaped.size()) {
            escaped.add(escape.apply(column.text(row)).getBytes(UTF_8));
        }
        out.add(index < 0 ? escape.apply(column.text(row)).getBytes(UTF_8) : escaped.get(index));
    }

    private void writeDouble(double value, TextBuffer out) {
        long millionths = (long) (value * MILLION + 0.5);
        if (value > 0 && value < LARGEST_PRICE && (double) millionths / MILLION == value) {
            out.addNumber(millionths / MILLION);
            out.addLetter('.');
            out.addDigits((int) (millionths % MILLION), DECIMALS);
            while (out.fromEnd(1) == '0' && out.fromEnd(2) != '.') {
                out.dropLast(1);
            }
        } else {
            out.add(number(value, NumberOutput.toString(value, true)));
        }
    }

    /** JSON has no number for NaN and the infinities. */
    private String number(double value, String shortest) {
        return Double.isFinite(value) ? plain(shortest) : quote + shortest + quote;
    }

    private void writeTime(long micros, TextBuffer out) {
        long second = micros / MILLION;
        if (micros < 0 || second >= FIRST_SECOND_OF_YEAR_10000) {
            String text = times.format(Instant.EPOCH.plus(micros, ChronoUnit.MICROS));
            out.add(escape.apply(spec.type() == ValueType.TIMESTAMP ? text : text.replace("Z", "")));
            return;
        }
        if (second / 86_400 != lastDay) {
            lastDay = second / 86_400;
            upToHours = (quote + LocalDate.ofEpochDay(lastDay) + "T").getBytes(UTF_8);
        }
        int ofDay = (int) (second % 86_400);
        out.add(upToHours);
        out.addDigits(ofDay / 3600, 2);
        out.addLetter(':');
        out.addDigits(ofDay / 60 % 60, 2);
        out.addLetter(':');
        out.addDigits(ofDay % 60, 2);
        if (fractionDigits > 0) {
            out.addLetter('.');
            out.addDigits((int) (micros % MILLION), DECIMALS);
            out.dropLast(DECIMALS - fractionDigits);
        }
        out.add(afterTime);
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
