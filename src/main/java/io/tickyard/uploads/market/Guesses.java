package io.tickyard.uploads.market;

import io.tickyard.market.RecordKind;
import io.tickyard.uploads.Field;
import io.tickyard.uploads.Samples;
import io.tickyard.uploads.values.Notation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells prices and sizes by their values. That is good enough to advise, or to doubt a layout, but gives no column a role to be read in. */
final class Guesses {
    private Guesses() {}

    /** NaN if it is none. */
    static double number(String value) {
        String plain = Optional.ofNullable(Notation.POINT.amount(value)).orElseGet(() -> Notation.COMMA.amount(value));
        return plain == null ? Double.NaN : Double.parseDouble(plain);
    }

    /** Whether nearly all records lie between their low and their high, with these columns as open, high, low and close. */
    static boolean areBars(Samples samples, List<Integer> columns) {
        return 10
                        * samples.records().stream()
                                .map(record -> columns.stream()
                                        .mapToDouble(column -> number(record.get(column)))
                                        .toArray())
                                .filter(bar -> bar[1] >= Math.max(bar[0], bar[3]) && bar[2] <= Math.min(bar[0], bar[3]))
                                .count()
                >= 9L * samples.records().size();
    }

    /** Advises the columns of bars or of trades among the free ones. */
    static void advise(Roles roles, @Nullable RecordKind kind) {
        Samples samples = roles.samples();
        List<Integer> numbers = new ArrayList<>(roles.free()
                .filter(column -> samples.mostly(column, value -> Double.isFinite(number(value)))
                        && !isSide(values(samples, column)))
                .boxed()
                .toList());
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
                    .ifPresent(price -> roles.advise("price", price));
        }
        int price = roles.of("price");
        if (!roles.has("size") && price != Field.ABSENT) {
            numbers.stream()
                    .filter(column -> column != price)
                    .min(Comparator.comparingDouble(column -> Math.abs(column - price - 0.25)))
                    .ifPresent(size -> roles.advise("size", size));
        }
    }

    private static boolean adviseBars(Roles roles, List<Integer> numbers) {
        for (int from = 0; from + 4 <= numbers.size(); from++) {
            List<Integer> four = numbers.subList(from, from + 4);
            if (areBars(roles.samples(), four)
                    && four.stream().allMatch(column -> isNear(roles.samples(), column, four.get(0)))) {
                IntStream.range(0, 4).forEach(i -> roles.advise(MarketFields.PRICES.get(i), four.get(i)));
                numbers.stream()
                        .skip(from + 4L)
                        .limit(roles.has("volume") ? 0 : 1)
                        .forEach(volume -> roles.advise("volume", volume));
                return true;
            }
        }
        return false;
    }

    private static boolean isNear(Samples samples, int column, int other) {
        return Math.abs(Math.log(values(samples, column)[0] / values(samples, other)[0])) < 0.5;
    }

    private static double[] values(Samples samples, int column) {
        return samples.of(column).stream()
                .mapToDouble(Guesses::number)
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
