package io.tickyard.uploads.market;

import com.google.common.collect.Lists;
import io.tickyard.market.RecordKind;
import io.tickyard.uploads.rows.Field;
import io.tickyard.uploads.rows.Samples;
import io.tickyard.uploads.values.Notation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells prices and sizes by their values. That is good enough to advise, or to doubt a layout, but gives no column a role to be read in. */
final class ValueGuesses {
    private static final Pattern OF_QUOTES = Pattern.compile("(?i).*(?:bid|ask|offer|limit).*|[ab][psx]");
    private static final Pattern COUNTS_OTHERS =
            Pattern.compile("(?i).*(?:time|date|seq|flag|(?<![a-z])id|_ns)(?:stamp|uence|s)?(?![a-z]).*");
    private static final int MOST_TRIED = 12;

    private ValueGuesses() {}

    /** NaN if it is none. */
    static double number(String value) {
        String plain = Optional.ofNullable(Notation.POINT.amount(value)).orElseGet(() -> Notation.COMMA.amount(value));
        return plain == null ? Double.NaN : Double.parseDouble(plain);
    }

    /** Whether nearly all records lie between their low and their high, with these columns as open, high, low and close. */
    static boolean areBars(Samples samples, List<Integer> columns) {
        List<double[]> bars = samples.records().stream()
                .map(record -> columns.stream()
                        .mapToDouble(column -> number(record.get(column)))
                        .toArray())
                .filter(bar -> !Double.isNaN(bar[1]))
                .toList();
        return !bars.isEmpty()
                && 10
                                * bars.stream()
                                        .filter(bar -> bar[1] >= Math.max(bar[0], bar[3])
                                                && bar[2] <= Math.min(bar[0], bar[3]))
                                        .count()
                        >= 9L * bars.size();
    }

    /** An open, a high and a low among the free columns, and then this close. */
    static Optional<List<Integer>> barsAround(ColumnRoles roles, int close) {
        Samples samples = roles.samples();
        List<Integer> near = numbers(roles).stream()
                .filter(column -> !isOfQuotes(roles, column) && isNear(samples, column, close, 0.3))
                .limit(MOST_TRIED)
                .toList();
        return Lists.cartesianProduct(near, near, near, List.of(close)).stream()
                .filter(bar -> Set.copyOf(bar).size() == 4
                        && !samples.of(bar.get(1)).equals(samples.of(bar.get(2)))
                        && areBars(samples, bar))
                .findFirst();
    }

    /** The free columns that may hold prices or sizes. */
    private static List<Integer> numbers(ColumnRoles roles) {
        Samples samples = roles.samples();
        return roles.free()
                .filter(column -> samples.mostly(column, value -> Double.isFinite(number(value)))
                        && !samples.all(column, TimeColumns::isInstant)
                        && !isSide(values(samples, column))
                        && !COUNTS_OTHERS
                                .matcher(roles.input().names().get(column))
                                .matches())
                .boxed()
                .toList();
    }

    private static boolean isOfQuotes(ColumnRoles roles, int column) {
        return OF_QUOTES.matcher(roles.input().names().get(column)).matches();
    }

    /** Advises the columns of bars or of trades among the free ones. */
    static void advise(ColumnRoles roles, @Nullable RecordKind kind) {
        Samples samples = roles.samples();
        List<Integer> numbers = new ArrayList<>(numbers(roles));
        if (kind != RecordKind.TRADES && !roles.has("price") && adviseBars(roles, numbers)) {
            return;
        }
        if (kind == RecordKind.BARS) {
            return;
        }
        if (numbers.size() > 2 && !roles.input().named()) {
            numbers.stream()
                    .filter(column -> rises(values(samples, column)))
                    .findFirst()
                    .ifPresent(numbers::remove);
        }
        if (!roles.has("price")) {
            numbers.stream()
                    .min(Comparator.comparingDouble(column -> spread(values(samples, column))))
                    .flatMap(steadiest -> numbers.stream()
                            .filter(column -> isNear(samples, column, steadiest, 0.02))
                            .findFirst())
                    .ifPresent(price -> roles.advise("price", price));
        }
        int price = roles.of("price");
        numbers.removeIf(column -> column == price);
        List<Integer> prices = numbers.stream()
                .filter(column -> isNear(samples, column, price, 0.02))
                .toList();
        // A price with one other beside it is a quote, and nothing was traded.
        if (roles.isOpen("size") && price != Field.ABSENT && prices.size() != 1) {
            numbers.stream()
                    .filter(column -> !prices.contains(column) && !isOfQuotes(roles, column))
                    .min(Comparator.comparingDouble(column -> Math.abs(column - price - 0.25)))
                    .ifPresent(size -> roles.advise("size", size));
        }
    }

    private static boolean adviseBars(ColumnRoles roles, List<Integer> numbers) {
        for (int from = 0; from + 4 <= numbers.size(); from++) {
            List<Integer> four = numbers.subList(from, from + 4);
            if (areBars(roles.samples(), four)
                    && four.stream().allMatch(column -> isNear(roles.samples(), column, four.get(0), 0.5))) {
                IntStream.range(0, 4).forEach(i -> roles.advise(MarketFields.PRICES.get(i), four.get(i)));
                numbers.stream()
                        .skip(from + 4L)
                        .filter(column -> !isNear(roles.samples(), column, four.get(3), 0.2))
                        .limit(roles.has("volume") ? 0 : 1)
                        .forEach(volume -> roles.advise("volume", volume));
                return true;
            }
        }
        return false;
    }

    /** Whether most records have the two within this share of each other. */
    static boolean isNear(Samples samples, int column, int other, double share) {
        return other != Field.ABSENT
                && 2
                                * samples.records().stream()
                                        .filter(record -> Math.abs(Math.log(
                                                        number(record.get(column)) / number(record.get(other))))
                                                < share)
                                        .count()
                        > samples.records().size();
    }

    private static double[] values(Samples samples, int column) {
        return samples.of(column).stream()
                .mapToDouble(ValueGuesses::number)
                .filter(Double::isFinite)
                .toArray();
    }

    private static boolean isSide(double[] values) {
        return Arrays.stream(values).allMatch(value -> Math.abs(value) == 1)
                && Arrays.stream(values).anyMatch(value -> value < 0);
    }

    /** As ids do. */
    private static boolean rises(double[] values) {
        return values.length > 1
                && IntStream.range(1, values.length)
                        .allMatch(i -> values[i] > values[i - 1] && values[i] == Math.rint(values[i]));
    }

    /** A price moves, but far less than a size. */
    private static double spread(double[] values) {
        DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
        boolean whole = Arrays.stream(values).allMatch(value -> value == Math.rint(value));
        return all.getMin() <= 0
                ? Double.MAX_VALUE
                : all.getMin() == all.getMax() ? (whole ? 1.5 : 1.4) : all.getMax() / all.getMin();
    }
}
