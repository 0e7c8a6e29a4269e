package io.tickyard.uploads.values;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The ways of writing a date, perhaps with a time of day, that are read without a pattern. */
public final class DateForms {
    private static final String TIME_OF_DAY = "(?<hour>\\d{1,2}):(?<minute>\\d{2})"
            + "(?::(?<second>\\d{2})(?:[.,](?<fraction>\\d{1,9}))?)?(?:\\h?(?<half>[AP])M)?"
            + "\\h?(?:(?:UTC|GMT)(?=[+-]))?(?<offset>Z|UTC|GMT|[+-]\\d{2}(?::?\\d{2})?)?";
    private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},?\\h)?";
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final String MONTH = "(?<month>jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?"
            + "|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)\\.?";
    private static final String YEAR = "(?<year>\\d{4}|\\d{2})";

    private static final Pattern YEAR_FIRST = form("(?<year>\\d{4})([-/.])(?<month>\\d{1,2})\\2(?<day>\\d{1,2})");
    private static final Pattern DOTTED = form("(?<day>\\d{1,2})\\.(?<month>\\d{1,2})\\.(?<year>\\d{4})");
    private static final Pattern PACKED = form("(?<year>\\d{4})(?<month>\\d{2})(?<day>\\d{2})");

    /** Without marks between them, two digits for the year would take in the codes of contracts. */
    private static final Pattern NAME_SECOND =
            form(WEEKDAY + "(?<day>\\d{1,2})(?:[-/ ]|(?=[a-z]{3}\\d{4}))" + MONTH + ",?[-/ ]?" + YEAR);

    private static final Pattern NAME_FIRST = form(WEEKDAY + MONTH + "[- ](?<day>\\d{1,2})(?:, ?|[- ])" + YEAR);
    private static final Pattern YEAR_THEN_NAME = form("(?<year>\\d{4})[-/ ]" + MONTH + "[-/ ](?<day>\\d{1,2})");

    /** A version, such as 1.13.10, is no date. */
    private static final Pattern OPEN_ORDER =
            form("(?=\\d{1,2}/|\\d{1,2}-\\d{1,2}-\\d{4}|\\d\\d[-.]\\d\\d[-.]\\d\\d(?!\\d))"
                    + "(?<first>\\d{1,2})([-/.])(?<next>\\d{1,2})\\2" + YEAR);

    private static final Pattern SHORT_ENDS =
            form("\\d{2}[-/. ](?:0?[1-9]|1[0-2]|" + MONTH + ")[-/. ](?:[0-2]\\d|3[01])");
    private static final Pattern CLOCK = Pattern.compile(TIME_OF_DAY, Pattern.CASE_INSENSITIVE);

    private DateForms() {}

    private static Pattern form(String date) {
        return Pattern.compile(date + "(?:(?:T|,?\\h{1,3})" + TIME_OF_DAY + ")?", Pattern.CASE_INSENSITIVE);
    }

    /** Whether the text is a time of day alone, written with colons. */
    public static boolean isClock(String text) {
        return CLOCK.matcher(text).matches();
    }

    /** Whether the text has two digits at either end, so that it would be a date with the year first too. */
    static boolean mayHaveYearFirst(String text) {
        return SHORT_ENDS.matcher(text).matches();
    }

    static boolean hasPlainForm(String text) {
        return YEAR_FIRST.matcher(text).matches();
    }

    /**
     * Null if the text has none of the forms, or needs an order that is not known.
     *
     * @param lastYear the latest that two digits can mean
     * @throws DateTimeException if it has a form, but is no real date or time
     */
    static @Nullable WrittenTime read(String text, DateOrder order, int lastYear) {
        for (Pattern form : List.of(YEAR_FIRST, DOTTED, NAME_SECOND, NAME_FIRST, YEAR_THEN_NAME)) {
            Matcher parts = form.matcher(text);
            if (parts.matches()) {
                return written(parts, "month", "day", lastYear);
            }
        }
        return order == DateOrder.UNKNOWN ? null : inOrder(text, order, lastYear);
    }

    /** {@code yyyyMMdd}, which is a date only where one is expected. */
    static @Nullable WrittenTime readPacked(String text) {
        Matcher parts = PACKED.matcher(text);
        return parts.matches() ? written(parts, "month", "day", 0) : null;
    }

    static boolean isReal(String text, DateOrder order) {
        try {
            return inOrder(text, order, 2099) != null;
        } catch (DateTimeException e) {
            return false;
        }
    }

    private static @Nullable WrittenTime inOrder(String text, DateOrder order, int lastYear) {
        Matcher parts = OPEN_ORDER.matcher(text);
        // 10.13.12 is a version: who writes dates with points puts the day first.
        if (!parts.matches()
                || (order == DateOrder.MONTH_FIRST
                        && parts.group(2).equals(".")
                        && parts.group("year").length() == 2)) {
            return null;
        }
        return order == DateOrder.DAY_FIRST
                ? written(parts, "next", "first", lastYear)
                : written(parts, "first", "next", lastYear);
    }

    /** The latest year up to {@code lastYear} that ends in these two digits. */
    static int fullYear(int twoDigits, int lastYear) {
        return lastYear - Math.floorMod(lastYear - twoDigits, 100);
    }

    private static WrittenTime written(Matcher parts, String month, String day, int lastYear) {
        String name = parts.group(month);
        String offset = parts.group("offset");
        int year = number(parts, "year");
        return new WrittenTime(
                LocalDate.of(
                        parts.group("year").length() == 2 ? fullYear(year, lastYear) : year,
                        name.length() > 2
                                ? MONTHS.indexOf(name.substring(0, 3).toLowerCase(Locale.ROOT)) + 1
                                : number(parts, month),
                        number(parts, day)),
                parts.group("hour") == null ? null : clock(parts),
                offset == null ? null : Character.isLetter(offset.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(offset));
    }

    private static LocalTime clock(Matcher parts) {
        String fraction = parts.group("fraction");
        String half = parts.group("half");
        int hour = number(parts, "hour");
        return LocalTime.of(
                half == null
                        ? hour
                        : ChronoField.CLOCK_HOUR_OF_AMPM.checkValidIntValue(hour) % 12
                                + (half.equalsIgnoreCase("P") ? 12 : 0),
                number(parts, "minute"),
                number(parts, "second"),
                fraction == null ? 0 : Integer.parseInt(fraction + "00000000", 0, 9, 10));
    }

    private static int number(Matcher parts, String group) {
        String digits = parts.group(group);
        return digits == null ? 0 : Integer.parseInt(digits);
    }
}
