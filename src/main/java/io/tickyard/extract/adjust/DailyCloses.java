package io.tickyard.extract.adjust;

import io.tickyard.extract.actions.AlpacaLookups;
import io.tickyard.extract.actions.PriceChange;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.storage.sorting.Bounds;
import java.time.LocalDate;
import java.util.ArrayList;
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

/** One security's daily closes: raw, and as Alpaca adjusts them. */
final class DailyCloses {
    static final List<String> USUAL = List.of("raw", "split", "all");
    static final List<String> OF_SPIN_OFFS = List.of("spin-off");

    /** The places of a day's figures. */
    private static final List<String> FIGURES = List.of("raw", "split", "all", "spin-off", "open");

    private static final int OPEN = 4;
    /** An action that comes later than this after a security's last close is another's. */
    private static final int LONGEST_PAUSE_IN_DAYS = 10;

    private static final double LEAST_TOLERANCE = 1e-4;

    private final NavigableMap<LocalDate, double[]> days = new TreeMap<>();
    private boolean whole = true;

    record Close(LocalDate day, double raw) {}

    /** Asks Alpaca for these adjustments of a query for daily bars, and adds them to the closes of its symbols. */
    static void read(AlpacaLookups alpaca, Query bars, List<String> adjustments, Map<String, DailyCloses> all)
            throws InterruptedException {
        LocalDate today = alpaca.today();
        for (String adjustment : adjustments) {
            Set<String> refused = alpaca.readInParallel(bars.with(Parameter.ADJUSTMENT, adjustment), (rows, row) -> {
                DailyCloses closes = all.get(rows.column("symbol").text(row));
                double close = rows.column("close").orNaN(row);
                if (closes != null && close > 0) {
                    LocalDate day =
                            MarketCalendar.date(Bounds.nanos(rows.column("time").number(row)));
                    closes.put(day, adjustment, rows.column("open").orNaN(row), close, day.equals(today));
                }
            });
            refused.stream().map(all::get).filter(Objects::nonNull).forEach(closes -> closes.whole = false);
        }
    }

    /** Raw ones come first. Today's close moves from one request to the next, and nothing is applied to it yet. */
    void put(LocalDate day, String adjustment, double open, double close, boolean today) {
        int place = FIGURES.indexOf(adjustment);
        if (place == 0) {
            days.put(day, new double[] {close, Double.NaN, Double.NaN, Double.NaN, open});
        }
        double[] figures = days.get(day);
        if (figures != null) {
            figures[place] = today ? figures[0] : close;
        }
    }

    Optional<Close> lastBefore(LocalDate day) {
        return Optional.ofNullable(days.lowerEntry(day)).map(last -> new Close(last.getKey(), last.getValue()[0]));
    }

    boolean has(Close close) {
        return lastBefore(close.day.plusDays(1)).filter(close::equals).isPresent();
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

    /** Those that hold one of these actions, or in which Alpaca has adjusted, or raw prices jump near an action. */
    List<PriceStep> steps(List<PriceChange> actions, LocalDate today) {
        NavigableSet<LocalDate> exDates =
                actions.stream().map(PriceChange::date).collect(Collectors.toCollection(TreeSet::new));
        List<PriceStep> steps = new ArrayList<>();
        days.forEach((day, before) -> {
            Map.Entry<LocalDate, double[]> next = days.higherEntry(day);
            double[] after = next == null ? new double[] {1, 1, 1, 1, Double.NaN} : next.getValue();
            PriceStep step = new PriceStep(
                    day,
                    next == null ? ObjectUtils.min(today, day.plusDays(LONGEST_PAUSE_IN_DAYS)) : next.getKey(),
                    before[0],
                    after[OPEN],
                    next == null ? Double.NaN : after[0],
                    before[1] / before[0] / (after[1] / after[0]),
                    before[2] / before[0] / (after[2] / after[0]),
                    before[3] / before[0] / (after[3] / after[0]),
                    LEAST_TOLERANCE + rounding(before) + (next == null ? 0 : rounding(after)));
            int near = step.rawMove().isLarge() ? FactorEvidence.MOST_DAYS_OFF : 0;
            if (step.isAdjusted()
                    || !exDates.subSet(day.minusDays(near), false, step.date().plusDays(near), true)
                            .isEmpty()) {
                steps.add(step);
            }
        });
        return steps;
    }

    /** The part by which a day's adjusted closes can be off. Their decimals are not documented, so they are looked at. */
    private static double rounding(double[] closes) {
        double part = 0;
        for (int i = 1; i < OPEN; i++) {
            double unit = 0.01;
            while (unit > 2e-4 && Math.abs(closes[i] / unit - Math.rint(closes[i] / unit)) > 1e-3) {
                unit /= 10;
            }
            part += Double.isNaN(closes[i]) ? 0 : 0.51 * unit / closes[i];
        }
        return part;
    }
}
