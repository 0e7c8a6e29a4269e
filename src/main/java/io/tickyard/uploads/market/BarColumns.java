package io.tickyard.uploads.market;

import com.google.common.collect.Maps;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.uploads.rows.ColumnNames;
import io.tickyard.uploads.rows.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Tells bars from trades, and finds the columns of bars that their names alone do not give. */
final class BarColumns {
    private static final List<String> RANGE = List.of("open", "high", "low");

    private BarColumns() {}

    /** Names such as PX_OPEN, PX_HIGH and PX_LOW, which differ only by our own: for each such set, its columns by role. */
    static List<Map<String, Integer>> families(ColumnNames input) {
        List<String> names = input.names().stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
        return names.stream()
                .filter(name -> name.contains("high"))
                .distinct()
                .<Map<String, Integer>>map(high -> Maps.filterValues(
                        Maps.toMap(MarketFields.OF_BARS, role -> names.indexOf(high.replace("high", role))),
                        column -> column != Field.ABSENT))
                .filter(family -> family.keySet().containsAll(RANGE))
                .toList();
    }

    /** Without an open, a high that keeps changing still shows that the rows are no trades. */
    static boolean areNamed(ColumnRoles roles) {
        List<String> highs = roles.candidates("high", any -> true).stream()
                .limit(1)
                .flatMap(column -> roles.samples().of(column).stream())
                .toList();
        boolean changes = Set.copyOf(highs).size() > Math.max(1, highs.size() / 4);
        return (roles.couldFind("high") && roles.couldFind("low") && (changes || roles.couldFind("open")))
                || !families(roles.input()).isEmpty();
    }

    /** Call it when all other columns have their roles. Returns a warning for each column that it takes. */
    static List<Warning> complete(ColumnRoles roles) {
        List<Map<String, Integer>> families = families(roles.input());
        if (RANGE.stream().noneMatch(roles::has) && !families.isEmpty()) {
            if (families.size() > 1) {
                roles.fault(roles.input()
                        .rivals(
                                "open",
                                families.stream()
                                        .map(family -> family.getOrDefault("open", 0))
                                        .toList()));
            }
            families.get(0).forEach((role, column) -> {
                if (roles.isOpen(role) && families.size() > 1) {
                    roles.advise(role, column);
                } else if (roles.isOpen(role)) {
                    roles.take(role, column);
                }
            });
        }
        List<Warning> warnings = new ArrayList<>();
        if (roles.isOpen("close") && RANGE.stream().allMatch(roles::has)) {
            findClose(roles).ifPresent(warnings::add);
        }
        if (roles.isOpen("volume")) {
            roles.candidates("size", roles::isFree).stream()
                    .findFirst()
                    .ifPresent(size -> warnings.add(roles.assume("volume", size)));
        }
        return warnings;
    }

    /** It lies between the low and the high. Of several that do, it is the one that is named as a price. */
    private static Optional<Warning> findClose(ColumnRoles roles) {
        List<Integer> within = roles.free()
                .filter(column -> ValueGuesses.areBars(
                        roles.samples(), List.of(roles.of("open"), roles.of("high"), roles.of("low"), column)))
                .boxed()
                .toList();
        List<Integer> named = roles.candidates(
                "price",
                column -> roles.isFree(column)
                        && (within.contains(column)
                                || ValueGuesses.isNear(roles.samples(), column, roles.of("high"), 0.3)));
        List<Integer> likeliest = named.isEmpty() ? within : named;
        if (likeliest.isEmpty()) {
            return Optional.empty();
        }
        int close = likeliest.get(0);
        if (likeliest.size() > 1) {
            roles.fault(roles.input().rivals("close", likeliest));
            roles.advise("close", close);
        } else if (areRunningFigures(roles, close)) {
            roles.fault(
                    "The open, high and low stay as they are while "
                            + roles.input().label(close)
                            + " moves, as a day's running figures do. If these are bars all the same, name it in columns.close.");
            roles.advise("price", close);
        } else {
            return Optional.of(roles.assume("close", close));
        }
        return Optional.empty();
    }

    private static boolean areRunningFigures(ColumnRoles roles, int last) {
        List<List<String>> records = roles.samples().records();
        long still = IntStream.range(1, records.size())
                .filter(row ->
                        !records.get(row).get(last).equals(records.get(row - 1).get(last))
                                && RANGE.stream()
                                        .map(roles::of)
                                        .allMatch(column -> records.get(row)
                                                .get(column)
                                                .equals(records.get(row - 1).get(column))))
                .count();
        return still >= 5 && 4 * still > records.size();
    }

    /** For what its names show to be trades: a fault if other columns hold the price as a high and a low would. */
    static void doubtTrades(ColumnRoles roles) {
        ValueGuesses.barsAround(roles, roles.of("price")).ifPresent(bar -> {
            roles.fault(
                    "The columns " + roles.input().label(bar.get(1)) + " and "
                            + roles.input().label(bar.get(2))
                            + " look like the high and the low of bars. If these are trades, name their price in columns.price.");
            roles.drop("price");
            IntStream.range(0, bar.size()).forEach(i -> roles.advise(MarketFields.PRICES.get(i), bar.get(i)));
        });
    }
}
