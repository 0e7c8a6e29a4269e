package io.tickyard.uploads.rows;

import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.uploads.values.Notation;
import io.tickyard.uploads.values.PlainNumber;
import io.tickyard.uploads.values.PlainTime;
import io.tickyard.uploads.values.TimeStyle;
import org.jspecify.annotations.Nullable;

/**
 * Reads a field's plainest values from bytes, with no object made. It declines any other, which is then
 * {@link FieldParser}'s to read or refuse. A property test holds the two to the same result.
 */
final class PlainParser {
    private final Field field;
    private final ValueType type;
    private final PlainNumber number;
    private final @Nullable PlainTime times;
    private boolean cutNanoseconds;

    PlainParser(Field field, Notation notation, TimeStyle style, ReadOptions options) {
        this.field = field;
        this.type = field.spec().type();
        this.number = new PlainNumber(notation);
        this.times = !options.hasUsualTimes() || style.epochUnit() != null || field.partner() != Field.ABSENT
                ? null
                : new PlainTime(options.zone(), field.meaning() == Field.Meaning.WALL_CLOCK);
    }

    /** As {@link FieldParser#hasCutNanoseconds}. */
    boolean hasCutNanoseconds() {
        return cutNanoseconds;
    }

    /** Adds the value of a cell of printable ASCII, unless it declines. */
    boolean add(byte[] text, int from, int to, BatchColumn into) {
        if (from == to) {
            if (!field.required()) {
                into.addNull();
            }
            return !field.required();
        }
        return switch (field.meaning()) {
            case PLAIN -> plain(text, from, to, into);
            case SYMBOL ->
                field.partner() == Field.ABSENT && to - from <= Field.LONGEST_SYMBOL && verbatim(text, from, to, into);
            case CONDITIONS -> text[from] != '[' && verbatim(text, from, to, into);
            case IDENTIFIER -> isPlainId(text, from, to) && verbatim(text, from, to, into);
            case PRICE -> real(text, from, to, into);
            case QUANTITY, SIGNED_QUANTITY -> text[from] != '-' && real(text, from, to, into);
            case NANOSECONDS, WALL_CLOCK -> time(text, from, to, into);
        };
    }

    private boolean plain(byte[] text, int from, int to, BatchColumn into) {
        return switch (type) {
            case TEXT -> verbatim(text, from, to, into);
            case DOUBLE -> real(text, from, to, into);
            case LONG -> whole(text, from, to, into);
            case TIMESTAMP -> time(text, from, to, into);
            default -> false;
        };
    }

    /** A whole number as it should be written, or what a letter shows to be none. */
    private boolean isPlainId(byte[] text, int from, int to) {
        if (number.read(text, from, to)) {
            return number.digits() == to - from && !number.isPadded();
        }
        for (int at = from; at < to; at++) {
            if (Character.isLetter(text[at]) && Character.toLowerCase(text[at]) != 'e') {
                return true;
            }
        }
        return false;
    }

    private static boolean verbatim(byte[] text, int from, int to, BatchColumn into) {
        if (text[from] == ' ' || text[to - 1] == ' ') {
            return false;
        }
        into.addBytes(text, from, to - from);
        return true;
    }

    private boolean real(byte[] text, int from, int to, BatchColumn into) {
        if (!number.read(text, from, to) || !number.fitsADouble()) {
            return false;
        }
        // One division of two exact doubles rounds once, as the general parser does.
        if (field.divisor() != 1
                && !(number.isWhole() && number.toLong() != 0 && field.divisor() <= Integer.MAX_VALUE)) {
            return false;
        }
        into.addDouble(field.divisor() == 1 ? number.toDouble() : number.toDouble() / (double) field.divisor());
        return true;
    }

    private boolean whole(byte[] text, int from, int to, BatchColumn into) {
        if (!number.read(text, from, to) || !number.isWhole()) {
            return false;
        }
        into.addLong(number.toLong());
        return true;
    }

    private boolean time(byte[] text, int from, int to, BatchColumn into) {
        long nanos = times == null ? PlainTime.NONE : times.read(text, from, to);
        if (nanos == PlainTime.NONE) {
            return false;
        }
        boolean micros = type == ValueType.TIMESTAMP;
        cutNanoseconds |= micros && nanos % 1000 != 0;
        into.addLong(micros ? Math.floorDiv(nanos, 1000) : nanos);
        return true;
    }
}
