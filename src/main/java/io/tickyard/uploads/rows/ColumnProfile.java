package io.tickyard.uploads.rows;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import io.tickyard.errors.TickyardException;
import io.tickyard.uploads.values.Amount;
import io.tickyard.uploads.values.Notation;
import io.tickyard.uploads.values.PlainNumber;
import io.tickyard.uploads.values.PlainTime;
import io.tickyard.uploads.values.TimeReader;
import io.tickyard.uploads.values.WrittenTime;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoField;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** What the values of one column could all be. A type stays possible only while it would hold every value exactly. */
final class ColumnProfile implements Serializable {
    private static final long serialVersionUID = 1;

    private static final int WHOLE = 1;
    private static final int REAL = 2;
    private static final int TRUTH = 4;
    private static final int DAY = 8;
    private static final int INSTANT = 16;
    private static final int ANY = 31;

    /** A double gives back any number with this many digits. */
    private static final int DIGITS_OF_A_DOUBLE = 15;

    private static final long LARGEST_WHOLE_DOUBLE = 1L << 53;
    private static final int LARGEST_EXPONENT = 300;
    private static final int VALUES_COUNTED = 1000;

    /** Codes that only look like numbers: 0700, +4912345, 12345E107. */
    private static final Pattern CODE = Pattern.compile("-?0\\d.*|\\+\\d{7,}|\\d+E\\d+");

    /** What a person would take for a number: {@code 12.5 kg}, {@code (5)}, {@code USD 1,5}. */
    private static final Pattern NEARLY_A_NUMBER =
            Pattern.compile("\\([\\d.,]+\\)|\\D{0,4}\\d{1,15}[.,]\\d{1,15}\\D{0,4}");

    private int possible = ANY;
    private final HashSet<String> units = new HashSet<>();
    private boolean bare;
    private boolean letters;
    private boolean lettersAfterFractions;
    private boolean dashes;
    private boolean codes;

    private long nearlyNumbers;
    private final EnumMap<Trait, Example> first = new EnumMap<>(Trait.class);
    private long values;
    private long numbers;
    private long dates;
    private boolean nanoseconds;
    private boolean beyondNanoseconds;

    /** What the first value of some kind is kept for, to show it in a warning. */
    private enum Trait {
        ANY,
        TOO_LONG,
        NO_NUMBER,
        NO_DATE,
        DAMAGED
    }

    record Example(long line, String value) implements Serializable {
        @Override
        public String toString() {
            return "line " + line + " holds " + TickyardException.quote(value);
        }
    }

    /** @param quoted whether the format marks the value as text, which can still be a date */
    void see(long line, String value, boolean quoted, Notation notation, TimeReader times, ZoneId zone) {
        if (possible == 0 && values >= VALUES_COUNTED) {
            return;
        }
        if (!standsForNone(line, value, quoted)) {
            seeValue(line, value, quoted, notation, times, zone);
        }
    }

    /** A dash or a NaN is not among the first values, which are to show what the others are. */
    private boolean standsForNone(long line, String value, boolean quoted) {
        if (Amount.isDash(value)) {
            dashes = true;
        } else if (!quoted && Notation.notFinite(value) != null) {
            possible &= REAL;
        } else {
            return false;
        }
        note(Trait.NO_DATE, true, line, value);
        return true;
    }

    private void seeValue(long line, String value, boolean quoted, Notation notation, TimeReader times, ZoneId zone) {
        boolean counted = values++ < VALUES_COUNTED;
        String number = quoted ? null : notation.amount(value);
        int fits = quoted ? 0 : number != null ? asAmount(line, value, number) : asWord(value);
        if (counted || (possible & INSTANT) != 0) {
            fits |= asTime(times.recognize(value), zone);
        }
        possible &= fits;
        if (counted) {
            numbers += number == null ? 0 : 1;
            nearlyNumbers += number == null && NEARLY_A_NUMBER.matcher(value).matches() ? 1 : 0;
            dates += isDate(value, fits) ? 1 : 0;
        }
        note(Trait.ANY, true, line, value);
        note(Trait.NO_NUMBER, number == null && (fits & REAL) == 0, line, value);
        note(Trait.NO_DATE, (fits & INSTANT) == 0, line, value);
        note(Trait.DAMAGED, Notation.isDamaged(value), line, value);
    }

    /**
     * Does as {@link #see} for a cell of printable ASCII, if that is plain, and the first values have settled all but the
     * type. Returns whether it did.
     */
    boolean seePlain(byte[] text, int from, int to, PlainNumber number, @Nullable PlainTime times) {
        if (from == to || values < VALUES_COUNTED || possible == 0) {
            return from == to || values >= VALUES_COUNTED;
        }
        if ((possible & INSTANT) != 0) {
            long time = times == null ? PlainTime.NONE : times.readIso(text, from, to);
            if (time == PlainTime.NONE) {
                return false;
            }
            nanoseconds |= time % 1000 != 0;
            possible &= INSTANT;
        } else if ((!bare && !units.isEmpty()) || !number.read(text, from, to) || number.isPadded()) {
            return false;
        } else if (number.isWhole()) {
            possible &= number.fitsADouble() ? WHOLE | REAL : WHOLE;
        } else if (number.digits() <= DIGITS_OF_A_DOUBLE) {
            possible &= REAL;
        } else {
            return false;
        }
        values++;
        return true;
    }

    private static boolean isDate(String value, int fits) {
        return (fits & INSTANT) != 0 || TimeReader.looksLikeDate(value);
    }

    private int asAmount(long line, String written, String plain) {
        Amount amount = Amount.of(written);
        if (amount != null) {
            if (!amount.unit().isEmpty() && units.size() < 2) {
                units.add(amount.unit());
            }
            letters |= amount.zeros() > 0;
            lettersAfterFractions |= amount.zeros() > 0 && !amount.number().matches("-?\\d+");
        }
        bare |= (amount == null || amount.unit().isEmpty()) && !written.equals("0");
        boolean mayBeCode = written.charAt(0) < '1' || written.indexOf('E') > 0;
        if (mayBeCode && CODE.matcher(written).matches()) {
            codes = true;
            return 0;
        }
        int fits = asNumber(plain);
        note(Trait.TOO_LONG, fits == 0, line, written);
        return fits;
    }

    private void note(Trait trait, boolean hasIt, long line, String value) {
        if (hasIt && !first.containsKey(trait)) {
            first.put(trait, new Example(line, value));
        }
    }

    private static int asNumber(String plain) {
        BigDecimal number = new BigDecimal(plain);
        if (plain.indexOf('.') >= 0 || plain.indexOf('e') >= 0 || plain.indexOf('E') >= 0) {
            return survivesADouble(number) ? REAL : 0;
        }
        if (number.unscaledValue().bitLength() >= Long.SIZE) {
            return 0;
        }
        long whole = number.longValue();
        return whole <= LARGEST_WHOLE_DOUBLE && whole >= -LARGEST_WHOLE_DOUBLE ? WHOLE | REAL : WHOLE;
    }

    private static boolean survivesADouble(BigDecimal number) {
        if (Math.abs(number.precision() - number.scale()) > LARGEST_EXPONENT) {
            return false;
        }
        if (number.precision() <= DIGITS_OF_A_DOUBLE) {
            return true;
        }
        MathContext written = new MathContext(number.stripTrailingZeros().precision(), RoundingMode.HALF_EVEN);
        double value = NumberInput.parseDouble(number.toString(), true);
        return new BigDecimal(NumberOutput.toString(value, true)).compareTo(number) == 0
                || new BigDecimal(value, written).compareTo(number) == 0;
    }

    private static int asWord(String value) {
        return value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false") ? TRUTH : 0;
    }

    private int asTime(@Nullable WrittenTime written, ZoneId zone) {
        if (written == null) {
            return 0;
        }
        if (written.time() == null) {
            return DAY | INSTANT;
        }
        nanoseconds |= written.time().get(ChronoField.NANO_OF_SECOND) % 1000 != 0;
        Instant time = written.local().atZone(zone).toInstant();
        beyondNanoseconds |= time.isBefore(RowSource.EARLIEST) || time.isAfter(RowSource.LATEST);
        return INSTANT;
    }

    /** Takes in the profile of the records that follow. */
    void add(ColumnProfile later) {
        possible &= later.possible;
        units.addAll(later.units);
        bare |= later.bare;
        letters |= later.letters;
        lettersAfterFractions |= later.lettersAfterFractions;
        dashes |= later.dashes;
        nearlyNumbers += later.nearlyNumbers;
        later.first.forEach(first::putIfAbsent);
        codes |= later.codes;
        values += later.values;
        numbers += later.numbers;
        dates += later.dates;
        nanoseconds |= later.nanoseconds;
        beyondNanoseconds |= later.beyondNanoseconds;
    }

    /** From now on, {@code 12M} is twelve million, where it could have been twelve months. */
    void takeAsSizes() {
        lettersAfterFractions = true;
    }

    /** Beside 5%, 0.07 may well be 7%. */
    private boolean hasSeveralUnits() {
        return units.size() > 1 || (bare && units.contains("%"));
    }

    DataType type() {
        boolean dashesAmongOthers = dashes && (possible & (WHOLE | REAL)) == 0;
        if (values == 0 || dashesAmongOthers || hasSeveralUnits() || (letters && !lettersAfterFractions)) {
            return DataTypes.StringType;
        } else if ((possible & INSTANT) != 0) {
            return (possible & DAY) != 0 ? DataTypes.DateType : DataTypes.TimestampType;
        } else if ((possible & WHOLE) != 0) {
            return DataTypes.LongType;
        } else if ((possible & REAL) != 0) {
            return DataTypes.DoubleType;
        }
        return (possible & TRUTH) != 0 ? DataTypes.BooleanType : DataTypes.StringType;
    }

    /** Whether a timestamp would lose digits that a count of nanoseconds can keep. */
    boolean needsNanoseconds() {
        return type().equals(DataTypes.TimestampType) && nanoseconds && !beyondNanoseconds;
    }

    Optional<Example> damaged() {
        return Optional.ofNullable(first.get(Trait.DAMAGED));
    }

    /** Why a column that mostly holds numbers is text, with the remedy. */
    Optional<String> spoiledNumbers() {
        if (!isTextButMostly(numbers)) {
            return Optional.ofNullable(first.get(Trait.ANY))
                    .filter(example -> isTextButMostly(numbers + nearlyNumbers))
                    .map(example ->
                            example + ", which is text as it is written. If it is a number in quotes, give a schema.");
        } else if (first.containsKey(Trait.NO_NUMBER)) {
            return Optional.of(
                    first.get(Trait.NO_NUMBER) + ". Name that value in dialect.nullValues, or give a schema.");
        } else if (codes) {
            return Optional.empty();
        } else if (hasSeveralUnits()) {
            return Optional.of("it has several units, " + String.join(" and ", new TreeSet<>(units))
                    + (units.size() == 1 ? " and none" : "") + ". To drop them, give a schema.");
        } else if (letters && !lettersAfterFractions) {
            return Optional.of("its K, M or B may be no thousands, millions or billions. If they are, give a schema.");
        }
        return Optional.of(
                Objects.toString(first.get(Trait.TOO_LONG), "it has fractions beside very large whole numbers")
                        + ", and neither BIGINT nor DOUBLE would keep all digits. Give a schema with DECIMAL.");
    }

    Optional<Example> spoiledDates() {
        return Optional.ofNullable(first.get(Trait.NO_DATE)).filter(example -> isTextButMostly(dates));
    }

    private boolean isTextButMostly(long counted) {
        return type().equals(DataTypes.StringType) && counted > 0 && 2 * counted >= Math.min(values, VALUES_COUNTED);
    }
}
