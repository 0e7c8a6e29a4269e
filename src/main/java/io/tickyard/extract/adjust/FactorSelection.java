package io.tickyard.extract.adjust;

import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Factor;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.series.Adjusting;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** Picks the factors that a read has asked for, and gathers what there is to say of them. */
final class FactorSelection {
    private static final int MOST_NAMED = 4;

    private final ReadAdjustment adjustment;
    private final TimeRange range;
    private final TradingDays days;
    private final SortedMap<String, List<Adjusting.Security>> chosen = new TreeMap<>(SeriesKey::compareSymbols);
    private final List<String> doubts = new ArrayList<>();
    private final Set<String> later = new TreeSet<>();

    FactorSelection(ReadAdjustment adjustment, TimeRange range, TradingDays days) {
        this.days = days;
        this.adjustment = adjustment;
        this.range = range;
    }

    /** @param evidence one for each of the securities */
    void add(String symbol, List<HeldSecurity> securities, List<FactorEvidence> evidence) {
        List<Adjusting.Security> stretches = new ArrayList<>();
        for (int i = 0; i < securities.size(); i++) {
            Ranges rows = securities.get(i).ranges();
            List<Factor> factors = choose(symbol, securities.get(i), evidence.get(i));
            rows.list()
                    .forEach(own ->
                            stretches.add(new Adjusting.Security(MarketCalendar.midnight(own.start()), factors)));
        }
        stretches.sort(Comparator.comparingLong(Adjusting.Security::from));
        chosen.put(symbol, stretches);
    }

    private List<Factor> choose(String symbol, HeldSecurity security, FactorEvidence evidence) {
        Ranges rows = security.ranges();
        TimeRange read = rows.within(Ranges.of(range)).span().orElse(null);
        FactorEvidence.Derived derived = evidence.derive();
        LocalDate first = MarketCalendar.date(read == null ? rows.list().get(0).start() : read.start());
        List<Factor> factors = derived.factors().stream()
                .filter(factor -> adjustment.actions().contains(factor.kind())
                        && factor.exDate().isAfter(first))
                .toList();
        if (read != null) {
            derived.doubts().stream()
                    .filter(doubt -> adjustment.actions().contains(doubt.kind())
                            && counts(doubt.date())
                            && liesWithin(doubt.date(), read, security.lastRow()))
                    .forEach(doubt -> doubts.add(symbol + " on " + doubt.date() + " (" + doubt.text() + ")"));
            if (!evidence.whole()) {
                doubts.add(symbol + " (some of its actions or closes could not be read)");
            }
            if (factors.stream()
                    .anyMatch(factor ->
                            !counts(factor.exDate()) && !factor.exDate().isAfter(MarketCalendar.date(read.end())))) {
                later.add(symbol);
            }
        }
        return factors.stream().filter(factor -> counts(factor.exDate())).toList();
    }

    /** Whether there are rows on both sides of it. Otherwise it scales all of them alike, or none. */
    private boolean liesWithin(LocalDate exDate, TimeRange read, long lastRow) {
        LocalDate before = MarketCalendar.RULES.tradingDayBefore(exDate);
        return read.start() <= days.named(before.toEpochDay()).end()
                && days.named(exDate.toEpochDay()).start() <= Math.min(read.end(), lastRow);
    }

    private boolean counts(LocalDate exDate) {
        return !exDate.isAfter(adjustment.asOf());
    }

    Factors.ChosenFactors found() {
        List<Warning> warnings = new ArrayList<>();
        if (!doubts.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.ADJUSTMENT_DOUBTFUL,
                    "The return from one day to the next may be wrong in " + doubts.size()
                            + (doubts.size() == 1 ? " place: " : " places: ")
                            + String.join("; ", doubts.subList(0, Math.min(MOST_NAMED, doubts.size())))
                            + (doubts.size() > MOST_NAMED ? "; and more." : ".")));
        }
        if (!later.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.ACTIONS_AFTER_ASOF,
                    "The rows go on past actions that came after " + adjustment.asOf()
                            + ", and are not adjusted for those: " + Warning.some(later) + "."));
        }
        return new Factors.ChosenFactors(chosen, warnings);
    }
}
