package io.tickyard.uploads.market;

import io.tickyard.uploads.rows.Dialect;
import io.tickyard.uploads.rows.Field;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.Samples;
import io.tickyard.uploads.values.BadValue;
import io.tickyard.uploads.values.DateForms;
import io.tickyard.uploads.values.Epochs;
import io.tickyard.uploads.values.TimeReader;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DatetimeType;

/** Finds the column of the time, and that of the date if the time has none. */
final class TimeColumns {
    static final String TIME = "time";
    static final String DATE = "date";
    static final String TIME_NS = "time_ns";

    private static final Pattern PACKED_DATE =
            Pattern.compile("(?:1[7-9]|2[0-2])\\d\\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\\d|3[01])");
    private static final Pattern PACKED_INSTANT =
            Pattern.compile(PACKED_DATE + "(?:\\d{6}|\\d{9}|[ T].+)|\\d{10}(?:(?:\\d{3}){1,3}|\\.\\d+)?");
    private static final Pattern COUNT = Pattern.compile("\\d{1,15}(?:[.,]\\d+)?");
    private static final Pattern ZERO = Pattern.compile("0[0:.]*");
    private static final Pattern NAMES_A_TIME = Pattern.compile("(?i).*(?:time|hhmm|zeit|heure|hora).*");

    private final ColumnRoles roles;
    private final RowSource source;
    private final MarketOptions asked;
    private final Samples samples;

    TimeColumns(ColumnRoles roles, RowSource source, MarketOptions asked) {
        this.roles = roles;
        this.source = source;
        this.asked = asked;
        this.samples = roles.samples();
    }

    /** Call it when the other columns have their roles. */
    void find() {
        findByName();
        if (!roles.has(TIME)) {
            roles.fault("There is no time column.");
            guess();
        }
        if (roles.has(TIME) && asked.intraday() && !asked.maps(TIME) && isDate(roles.of(TIME))) {
            preferTimesOfDay();
        }
        if (lacksDate(roles.of(TIME))) {
            requireDate();
        }
    }

    /** Where nothing gives a date, a time that has its own beats a better name. */
    private void findByName() {
        boolean dated = roles.couldFind(DATE) || asked.options().dialect().date() != null;
        boolean whole =
                !dated && !roles.candidates(TIME, column -> !lacksDate(column)).isEmpty();
        if (roles.find(TIME, column -> !whole || !lacksDate(column)) == Field.ABSENT && asked.maps(TIME_NS)) {
            roles.candidates(TIME_NS, any -> true).forEach(column -> roles.take(TIME, column));
        }
        if (!roles.has(TIME) || !isInstant(roles.of(TIME))) {
            roles.find(DATE, any -> true);
        }
        if (roles.has(DATE)
                && (!roles.has(TIME) || roles.of(DATE) == roles.of(TIME) || samples.all(roles.of(TIME), "0"::equals))) {
            roles.take(TIME, roles.of(DATE));
            roles.drop(DATE);
        }
    }

    private void guess() {
        Stream.<IntPredicate>of(
                        this::isInstant, this::isClock, this::isDate, column -> column == 0 && lacksDate(column))
                .flatMap(test -> roles.free().filter(test).boxed())
                .findFirst()
                .ifPresent(column -> roles.advise(TIME, column));
    }

    private void preferTimesOfDay() {
        int date = roles.of(TIME);
        roles.free()
                .filter(column -> isClock(column)
                        || (isInstant(column) && isOnTheDatesOf(column, date))
                        || (lacksDate(column)
                                && NAMES_A_TIME
                                        .matcher(roles.input().names().get(column))
                                        .matches()))
                .filter(column -> !samples.all(column, ZERO.asMatchPredicate()))
                .findFirst()
                .ifPresent(column -> {
                    roles.fault("The column " + roles.input().label(date) + " holds only dates, and "
                            + roles.input().label(column)
                            + " times of day. To go by the dates alone, name them in columns.time.");
                    roles.advise(DATE, date);
                    roles.advise(TIME, column);
                });
    }

    /** A volume can look like seconds since 1970, and a time of loading says nothing of a row. */
    private boolean isOnTheDatesOf(int instants, int dates) {
        TimeReader times = asked.options().times();
        return samples.records().stream()
                .filter(record -> !record.get(instants).isEmpty())
                .limit(1)
                .allMatch(record -> {
                    try {
                        return Math.abs(times.read(record.get(instants)).date().toEpochDay()
                                        - times.read(record.get(dates)).date().toEpochDay())
                                <= 1;
                    } catch (BadValue e) {
                        return record.get(instants).contains(":");
                    }
                });
    }

    private void requireDate() {
        String column = "The column " + roles.input().label(roles.of(TIME));
        if (unitSinceMidnight().isPresent()) {
            roles.fault(
                    column
                            + " holds numbers that may count from midnight (dialect.sinceMidnight) or from 1970 (dialect.epochUnit). If they are a spreadsheet's serial days, save them as yyyy-mm-dd hh:mm:ss.");
        }
        if (wantsDate()) {
            roles.fault(column + " has no date: name the date's column in columns.date, or give it in dialect.date.");
            roles.free().filter(this::isDate).findFirst().ifPresent(date -> roles.advise(DATE, date));
        }
    }

    /** The unit that the time seems to be counted in, unless the request gives one. */
    Optional<String> unitSinceMidnight() {
        int time = roles.of(TIME);
        if (asked.options().dialect().sinceMidnight() != null
                || !lacksDate(time)
                || isClock(time)
                || samples.of(time).stream()
                                        .filter(value -> !TimeReader.isPackedClock(value))
                                        .count()
                                * 10
                        <= samples.of(time).size()) {
            return Optional.empty();
        }
        double seconds = samples.of(time).stream()
                .mapToDouble(value -> ValueGuesses.number(value) / 86_400)
                .max()
                .orElse(0);
        return Optional.of(seconds < 1 ? "s" : seconds < 1e3 ? "ms" : seconds < 1e6 ? "us" : "ns");
    }

    /** Whether the time has no date, and nothing gives it one. */
    boolean wantsDate() {
        return roles.has(TIME)
                && lacksDate(roles.of(TIME))
                && !roles.has(DATE)
                && asked.options().dialect().date() == null;
    }

    private boolean lacksDate(int column) {
        return column != Field.ABSENT
                && !isTyped(column)
                && !asked.options().hasTimeFormats()
                && !countsFrom1970(column)
                && samples.all(
                        column,
                        value -> DateForms.isClock(value)
                                || (COUNT.matcher(value).matches() && !isDate(value) && !isInstant(value)));
    }

    /** Nine digits can also be a time of day, or count from midnight. */
    private boolean countsFrom1970(int column) {
        Dialect dialect = asked.options().dialect();
        return dialect.epochUnit() != null
                || (dialect.sinceMidnight() == null
                        && dialect.date() == null
                        && samples.of(column).stream()
                                .anyMatch(value -> Epochs.isEarly(value) && !TimeReader.isPackedClock(value)));
    }

    private boolean isTyped(int column) {
        return source.type(column).filter(type -> type instanceof DatetimeType).isPresent();
    }

    boolean isClock(int column) {
        return samples.of(column).stream().anyMatch(DateForms::isClock)
                && samples.mostly(column, value -> DateForms.isClock(value) || TimeReader.isPackedClock(value));
    }

    private boolean isDate(int column) {
        return isTyped(column)
                ? source.type(column).equals(Optional.of(DataTypes.DateType))
                : samples.all(column, TimeColumns::isDate);
    }

    private boolean isInstant(int column) {
        return isTyped(column)
                ? !isDate(column)
                : samples.all(column, TimeColumns::isInstant)
                        && asked.options().dialect().sinceMidnight() == null;
    }

    private static boolean isDate(String value) {
        return PACKED_DATE.matcher(value).matches() || (TimeReader.looksLikeDate(value) && !value.contains(":"));
    }

    static boolean isInstant(String value) {
        return PACKED_INSTANT.matcher(value).matches() || (TimeReader.looksLikeDate(value) && value.contains(":"));
    }
}
