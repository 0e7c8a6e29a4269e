package io.tickyard.uploads.rows;

import static java.util.stream.Collectors.joining;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.TimeRange;
import io.tickyard.uploads.syntax.Cells;
import io.tickyard.uploads.values.Amount;
import io.tickyard.uploads.values.BadValue;
import io.tickyard.uploads.values.DateForms;
import io.tickyard.uploads.values.Notation;
import io.tickyard.uploads.values.TimeReader;
import io.tickyard.uploads.values.TimeStyle;
import io.tickyard.uploads.values.WrittenTime;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.spark.sql.catalyst.util.SparkDateTimeUtils$;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Turns one field's text into the value that Spark holds. A value that the type would alter is refused. */
final class FieldParser {
    private static final Pattern LIST_ITEM = Pattern.compile("[\"']([^\"']*)[\"']");
    private static final Pattern WHOLE_NUMBER = Pattern.compile("[\\d,.'\\h]+(?:[eE]\\+?\\d{1,2})?");

    private final Field field;
    private final Notation notation;
    private final TimeReader times;
    private final ZoneId zone;
    private final Set<String> nulls;
    private final String typeName;
    private final boolean isNumber;
    private boolean cutNanoseconds;

    FieldParser(Field field, Notation notation, TimeStyle style, ReadOptions options) {
        this.field = field;
        this.notation = notation;
        this.times = options.times(style);
        this.isNumber = field.type() instanceof NumericType;
        this.zone = options.zone();
        this.nulls = options.dialect().nulls();
        this.typeName = field.type().typeName();
    }

    /** Whether a time had digits below the microsecond, which its type cannot hold. */
    boolean hasCutNanoseconds() {
        return cutNanoseconds;
    }

    @Nullable
    Object parse(Cells cells) throws BadValue {
        String given = cells.get(field.column());
        boolean verbatim = field.meaning() == Field.Meaning.CONDITIONS
                || (field.meaning() == Field.Meaning.PLAIN && field.type() instanceof StringType);
        String text = given == null || verbatim ? given : given.trim().strip();
        if (text == null || (text.isEmpty() && !verbatim) || meansNothing(text)) {
            if (field.required()) {
                throw new BadValue("is missing");
            }
            return null;
        }
        return switch (field.meaning()) {
            case PLAIN -> plain(cells, text);
            case SYMBOL -> UTF8String.fromString(symbol(suffixed(cells, text)));
            case CONDITIONS -> UTF8String.fromString(conditions(text));
            case IDENTIFIER -> UTF8String.fromString(identifier(text));
            case PRICE -> finite(text);
            case QUANTITY -> quantity(text);
            case SIGNED_QUANTITY -> Math.abs(finite(text));
            case NANOSECONDS -> nanos(time(cells, text).instant(zone));
            case WALL_CLOCK -> nanos(times.readWallClock(text).local().toInstant(ZoneOffset.UTC));
        };
    }

    private boolean meansNothing(String text) {
        return nulls.contains(text) || (isNumber && Amount.isDash(text));
    }

    private Object plain(Cells cells, String text) throws BadValue {
        return switch (typeName) {
            case "string" -> UTF8String.fromString(text);
            case "double" -> real(text);
            case "float" -> single(text);
            case "long" -> notation.toLong(text);
            case "integer" -> (int) whole(text, Integer.MAX_VALUE);
            case "short" -> (short) whole(text, Short.MAX_VALUE);
            case "byte" -> (byte) whole(text, Byte.MAX_VALUE);
            case "boolean" -> truth(text);
            case "binary" -> binary(text);
            case "date" -> day(times.read(text));
            case "timestamp" -> micros(time(cells, text).instant(zone));
            case "timestamp_ntz" -> wallClock(time(cells, text));
            default -> decimal(text, (DecimalType) field.type());
        };
    }

    private WrittenTime time(Cells cells, String text) throws BadValue {
        String date = cells.get(field.partner());
        if (date == null && field.partner() != Field.ABSENT && DateForms.isClock(text)) {
            throw new BadValue("has no date beside it");
        }
        return times.read(date == null ? null : date.strip(), text);
    }

    private String suffixed(Cells cells, String root) {
        String suffix = cells.get(field.partner());
        return suffix == null || suffix.isBlank() || nulls.contains(suffix) ? root : root + "." + suffix.strip();
    }

    private double real(String text) throws BadValue {
        double value = notation.toDouble(text);
        return field.divisor() == 1 || !Double.isFinite(value)
                ? value
                : notation.toDecimal(text)
                        .divide(BigDecimal.valueOf(field.divisor()), MathContext.DECIMAL128)
                        .doubleValue();
    }

    private static String symbol(String text) throws BadValue {
        if (text.length() > Field.LONGEST_SYMBOL) {
            throw new BadValue("is over " + Field.LONGEST_SYMBOL + " characters, too long for a symbol");
        }
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < ' ') {
                throw new BadValue("holds a control character, which would make it a symbol of its own");
            }
        }
        return text;
    }

    /** JSON, pandas and NumPy each write a list in their own way. */
    private static String conditions(String text) {
        return text.startsWith("[")
                ? LIST_ITEM.matcher(text).results().map(item -> item.group(1)).collect(joining(","))
                : text;
    }

    private String identifier(String text) throws BadValue {
        Notation.refuseIfDamaged(text);
        boolean asItShouldBe = text.charAt(0) != '0';
        for (int i = 0; i < text.length() && asItShouldBe; i++) {
            asItShouldBe = text.charAt(i) >= '0' && text.charAt(i) <= '9';
        }
        String number = asItShouldBe || !WHOLE_NUMBER.matcher(text).matches() ? null : notation.plain(text);
        return number == null
                ? text
                : new BigDecimal(number).stripTrailingZeros().toPlainString();
    }

    private double finite(String text) throws BadValue {
        double value = real(text);
        if (!Double.isFinite(value)) {
            throw new BadValue("is not a finite number");
        }
        return value;
    }

    private double quantity(String text) throws BadValue {
        double value = finite(text);
        if (value < 0) {
            boolean signed = field.name().equals("size");
            throw new BadValue("is negative; " + (signed ? "if the sign tells the side, set dialect.signedSizes; " : "")
                    + "if it stands for none, set dialect.nullValues to [" + TickyardException.quote(text) + "]");
        }
        return value;
    }

    private float single(String text) throws BadValue {
        double value = notation.toDouble(text);
        if (Double.isFinite(value) && Float.isInfinite((float) value)) {
            throw doesNotFit();
        }
        return (float) value;
    }

    private long whole(String text, long most) throws BadValue {
        long value = notation.toLong(text);
        if (value > most || value < -most - 1) {
            throw doesNotFit();
        }
        return value;
    }

    private Decimal decimal(String text, DecimalType type) throws BadValue {
        BigDecimal value = notation.toDecimal(text).stripTrailingZeros();
        if (value.scale() > type.scale() || value.setScale(type.scale()).precision() > type.precision()) {
            throw doesNotFit();
        }
        return Decimal.apply(value, type.precision(), type.scale());
    }

    private BadValue doesNotFit() {
        return new BadValue("does not fit " + field.type().sql());
    }

    private static boolean truth(String text) throws BadValue {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "y", "1" -> true;
            case "false", "f", "no", "n", "0" -> false;
            default -> throw new BadValue("is neither true nor false");
        };
    }

    private static byte[] binary(String text) throws BadValue {
        try {
            return Base64.getDecoder().decode(text);
        } catch (IllegalArgumentException e) {
            throw new BadValue("is not Base64");
        }
    }

    private static int day(WrittenTime written) throws BadValue {
        if (written.time() != null && !written.time().equals(LocalTime.MIDNIGHT)) {
            throw new BadValue("has a time of day, which DATE would lose; declare TIMESTAMP");
        }
        return (int) inRange(written.local().toInstant(ZoneOffset.UTC))
                .atOffset(ZoneOffset.UTC)
                .toLocalDate()
                .toEpochDay();
    }

    private long wallClock(WrittenTime written) throws BadValue {
        if (written.zone() != null && !written.zone().normalized().equals(ZoneOffset.UTC)) {
            throw new BadValue("has an offset, which TIMESTAMP_NTZ would lose; declare TIMESTAMP");
        }
        return micros(written.local().toInstant(ZoneOffset.UTC));
    }

    private long micros(Instant time) throws BadValue {
        cutNanoseconds |= !time.truncatedTo(ChronoUnit.MICROS).equals(time);
        return SparkDateTimeUtils$.MODULE$.instantToMicros(inRange(time));
    }

    private static Instant inRange(Instant time) throws BadValue {
        if (Math.abs(time.getEpochSecond()) > ChronoUnit.MILLENNIA.getDuration().toSeconds() * 10) {
            throw new BadValue("is out of range");
        }
        return time;
    }

    private static long nanos(Instant time) throws BadValue {
        if (time.isBefore(RowSource.EARLIEST) || time.isAfter(RowSource.LATEST)) {
            throw new BadValue("is outside the years 1700 to 2250");
        }
        return TimeRange.nanos(time);
    }
}
