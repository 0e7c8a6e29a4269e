package io.tickyard.storage.results;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.Choices;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How rows are ordered and divided among files. Every name is a column of the rows, as they spell it. */
public record OutputLayout(List<Partition> partitionBy, List<SortKey> sortBy, long maxRecordsPerFile)
        implements Serializable {
    public static final long UNLIMITED = Long.MAX_VALUE;

    private static final Pattern TRANSFORM = Pattern.compile("(?i)(year|month|day|hour)s? ?\\( ?([^()]*?) ?\\)");
    private static final Pattern DIRECTION = Pattern.compile("(?i)(.+) (asc|desc)");

    /**
     * A column, or a unit of time cut from one in UTC.
     *
     * @param unit year, month, day or hour; null for the value itself
     */
    public record Partition(String column, @Nullable String unit) implements Serializable {
        @Override
        public String toString() {
            return unit == null ? column : unit + "(" + column + ")";
        }
    }

    public record SortKey(String column, boolean descending) implements Serializable {
        @Override
        public String toString() {
            return descending ? column + " desc" : column;
        }
    }

    public static OutputLayout parse(
            @Nullable List<String> partitionBy,
            @Nullable List<String> sortBy,
            @Nullable Long maxRecordsPerFile,
            List<ColumnSpec> columns) {
        long most = Objects.requireNonNullElse(maxRecordsPerFile, UNLIMITED);
        if (most < 1) {
            throw TickyardException.invalid("output.maxRecordsPerFile", most, "use 1 or more, or leave it out");
        }
        return new OutputLayout(
                items(partitionBy).stream()
                        .map(text -> partition(text, columns))
                        .distinct()
                        .toList(),
                items(sortBy).stream()
                        .map(text -> order(text, columns))
                        .distinct()
                        .toList(),
                most);
    }

    private static List<String> items(@Nullable List<String> texts) {
        return texts == null
                ? List.of()
                : texts.stream()
                        .filter(Objects::nonNull)
                        .flatMap(text -> Stream.of(text.split(",")))
                        .map(text -> text.strip().replaceAll("\\s+", " "))
                        .filter(text -> !text.isEmpty())
                        .toList();
    }

    private static Partition partition(String text, List<ColumnSpec> columns) {
        String field = "output.partitionBy";
        if (text.matches("(?i)bucket ?\\(.*")) {
            throw TickyardException.invalid(
                    field, text, "for a table, use output.bucketBy: {\"column\": \"symbol\", \"buckets\": 16}");
        }
        Matcher transform = TRANSFORM.matcher(text);
        String unit = transform.matches() ? transform.group(1).toLowerCase(Locale.ROOT) : null;
        String column = column(field, unit == null ? text : transform.group(2), columns);
        ValueType type = ColumnSpec.named(column, columns).type();
        boolean timestamp = type == ValueType.TIMESTAMP;
        if (unit == null && (timestamp || type == ValueType.DOUBLE)) {
            throw TickyardException.invalid(
                    field, text, "that would make a file for nearly every row; use symbol, day(time) or the like");
        }
        if (unit != null && !timestamp && !(type == ValueType.DATE && !unit.equals("hour"))) {
            throw TickyardException.invalid(field, text, column + " has no " + unit + "; use a time column");
        }
        return new Partition(column, unit);
    }

    private static SortKey order(String text, List<ColumnSpec> columns) {
        Matcher direction = DIRECTION.matcher(text);
        return direction.matches()
                ? new SortKey(
                        column("output.sortBy", direction.group(1), columns),
                        direction.group(2).equalsIgnoreCase("desc"))
                : new SortKey(column("output.sortBy", text.replaceFirst("^-", ""), columns), text.startsWith("-"));
    }

    /** The column that someone means by {@code text}. */
    public static String column(String field, String text, List<ColumnSpec> columns) {
        List<String> names = ColumnSpec.names(columns);
        return names.contains(text) ? text : Choices.parse(field, text, names);
    }

    /** Whether rows must leave the order in which they come. */
    public boolean reorders() {
        return !partitionBy.isEmpty() || !sortBy.isEmpty();
    }

    /** This layout with further sort keys for the ties that it leaves. */
    public OutputLayout thenSortBy(List<String> columns) {
        return new OutputLayout(
                partitionBy,
                Stream.concat(sortBy.stream(), columns.stream().map(column -> new SortKey(column, false)))
                        .toList(),
                maxRecordsPerFile);
    }
}
