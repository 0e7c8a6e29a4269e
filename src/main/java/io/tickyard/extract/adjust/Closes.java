package io.tickyard.extract.adjust;

import io.tickyard.extract.sync.Lookups;
import io.tickyard.extract.sync.PriceChange;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.storage.sorting.Bounds;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ObjectUtils;

/** One security's daily closes: raw, and as Alpaca adjusts them for splits and for all. */
final class Closes {
    private static final List<String> ADJUSTMENTS = List.of("raw", "split", "all");

    /** An action that comes later than this after a security's last close is another's. */
    private static final int LONGEST_PAUSE_IN_DAYS = 10;

    private static final double LEAST_TOLERANCE = 1e-4;

    private final NavigableMap<LocalDate, double[]> days = new TreeMap<>();
    private boolean whole = true;

    /** Asks Alpaca for those of a query for daily bars, by symbol. */
    static Map<String, Closes> read(Lookups alpaca, Query bars) throws InterruptedException {
        Map<String, Closes> all = new HashMap<>();
        bars.symbols().forEach(symbol -> all.put(symbol, new Closes()));
        for (String adjustment : ADJUSTMENTS) {
            int place = ADJUSTMENTS.indexOf(adjustment);
            Set<String> refused = alpaca.readInParallel(bars.with(Parameter.ADJUSTMENT, adjustment), (rows, row) -> {
                Closes closes = all.get(rows.column("symbol").text(row));
                double close = rows.column("close").orNaN(row);
                if (closes != null && close > 0) {
                    LocalDate day = Lookups.day(Bounds.nanos(rows.column("time").number(row)));
                    closes.days
                            .computeIfAbsent(day, first -> new double[] {Double.NaN, Double.NaN, Double.NaN})[place] = close;
                }
            });
            refused.stream().map(all::get).filter(Objects::nonNull).forEach(closes -> closes.whole = false);
        }
        all.values().forEach(closes -> closes.days.values().removeIf(day -> Double.isNaN(day[0])));
        return all;
    }

    boolean isWhole() {
        return whole;
    }

    Optional<LocalDate> firstDay() {
        return days.isEmpty() ? Optional.empty() : Optional.of(days.firstKey());
    }

    /** Whether they end, or never begin, too early for an action that bears on rows up to this day. */
    boolean lack(PriceChange action, LocalDate lastRow) {
        return days.isEmpty()
                || (action.date().isAfter(days.lastKey().plusDays(LONGEST_PAUSE_IN_DAYS))
                        && !action.date().isAfter(lastRow));
    }

    /** Those that hold one of these actions, or in which Alpaca has adjusted. */
    List<Step> steps(List<PriceChange> actions, LocalDate today) {
        NavigableSet<LocalDate> exDates =
                actions.stream().map(PriceChange::date).collect(Collectors.toCollection(TreeSet::new));
        List<Step> steps = new ArrayList<>();
        days.forEach((day, before) -> {
            Map.Entry<LocalDate, double[]> next = days.higherEntry(day);
            double[] after = next == null ? new double[] {1, 1, 1} : next.getValue();
            Step step = new Step(
                    day,
                    next == null ? ObjectUtils.min(today, day.plusDays(LONGEST_PAUSE_IN_DAYS)) : next.getKey(),
                    before[0],
                    next == null ? Double.NaN : after[0],
                    before[1] / before[0] / (after[1] / after[0]),
                    before[2] / before[0] / (after[2] / after[0]),
                    LEAST_TOLERANCE + rounding(before) + (next == null ? 0 : rounding(after)));
            if (step.isAdjusted()
                    || !exDates.subSet(day, false, step.date(), true).isEmpty()) {
                steps.add(step);
            }
        });
        return steps;
    }

    /** The part by which a day's adjusted closes can be off. Their decimals are not documented, so they are looked at. */
    private static double rounding(double[] closes) {
        double part = 0;
        for (int i = 1; i < closes.length; i++) {
            double unit = 0.01;
            while (unit > 2e-4 && Math.abs(closes[i] / unit - Math.rint(closes[i] / unit)) > 1e-3) {
                unit /= 10;
            }
            part += Double.isNaN(closes[i]) ? 0 : 0.51 * unit / closes[i];
        }
        return part;
    }
}
