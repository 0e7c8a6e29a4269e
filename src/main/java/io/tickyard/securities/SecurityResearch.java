package io.tickyard.securities;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.tickyard.market.Aliases;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.securities.BarSource.View;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Has the list learn all that it takes to place what is asked for. It makes no request where the list knows that already. */
record SecurityResearch(SecurityList list, BarSource bars, long today, Coverage table, WantedSecurities asked) {
    /** @param anywhere whether any symbol of the table may have rows of the securities in question */
    void run(boolean anywhere) throws InterruptedException {
        HolderSurvey survey = new HolderSurvey(list, bars, today);
        TickerMeanings meanings = new TickerMeanings(list, today);
        long day = asked.day(today);
        Ranges range = days(Ranges.of(asked.query().range()));

        if (asked.isSync() && range.contains(today) && EpochDays.isTradingDay(today)) {
            survey.again(Maps.toMap(sinceThisMorning(), ticker -> EpochDays.between(today, today)));
        }
        Map<String, Ranges> needs = new HashMap<>();
        List<View> views = new ArrayList<>();
        Set<Security> silent = new LinkedHashSet<>();

        (anywhere ? table.symbols().keySet() : related()).forEach(symbol -> ofStored(symbol, needs, views, silent));
        asked.meant()
                .forEach(ticker -> needs.merge(
                        ticker,
                        list.on(ticker, day).isPresent() ? Ranges.NONE : EpochDays.weekUpTo(day),
                        Ranges::plus));
        // A former ticker of a security that still trades shows by their latest bars.
        Ranges untilAsof = asked.universe() == null
                ? range
                : range.plus(range.span()
                        .map(days -> EpochDays.between(days.end(), day))
                        .orElse(Ranges.NONE));
        asked.traded().forEach(ticker -> needs.merge(ticker, untilAsof, Ranges::plus));
        if (asked.isSync()) {
            asked.query()
                    .symbols()
                    .forEach(symbol -> needs.merge(
                            Aliases.ticker(symbol),
                            sinceLastSync(symbol).within(range.minus(Ranges.from(day + 1))),
                            Ranges::plus));
        }
        // One that had never traded can be told from others only once it has, under whichever ticker.
        needs.keySet().stream()
                .flatMap(ticker -> list.tenuresOf(ticker).stream())
                .map(tenure -> list.get(tenure.id()))
                .filter(holder -> !holder.hasTraded() && (asked.isSync() || holder.comparedOn() < today))
                .forEach(silent::add);
        survey.watch(silent);
        survey.of(needs);
        WantedSecurities.Universe universe = asked.universe();
        if (universe != null && day < today) {
            survey.ofLatestHolders(universe.current());
            survey.of(Maps.toMap(
                    Sets.filter(
                            universe.current(),
                            ticker -> list.holder(ticker, day - EpochDays.WEEK).isEmpty()),
                    ticker -> range));
        }
        Map<String, Ranges> days = asked.days();
        if (days != null) {
            survey.again(Maps.transformEntries(
                    Maps.filterKeys(days, symbol -> !Aliases.isOne(symbol)),
                    (symbol, times) -> days(times.minus(table.of(symbol).attributed()))));
        }

        survey.of(confirm(meanings, views, range));
        if (day < today && range.contains(today)) {
            ofToday(survey, meanings);
        }
    }

    /**
     * Settles what the request's tickers mean, and these views of stored rows. Returns the days of those that go by the ticker alone.
     */
    private Map<String, Ranges> confirm(TickerMeanings meanings, List<View> views, Ranges range)
            throws InterruptedException {
        long day = asked.day(today);
        long from = range.span().map(TimeRange::start).orElse(day);
        WantedSecurities.Universe universe = asked.universe();
        views.removeIf(
                view -> list.on(view.symbol(), EpochDays.parse(view.asof())).isPresent());
        meanings.confirm(views, EpochDays.FIRST, bars);
        if (universe != null) {
            meanings.confirm(
                    Lists.transform(meanings.inDoubt(universe.current(), bars), ticker -> View.on(ticker, today)),
                    from,
                    bars);
        }
        List<String> unsure = asked.meant().stream()
                .filter(ticker -> Placer.presumed(list, asked, ticker, today).isEmpty())
                .toList();
        meanings.confirm(Lists.transform(unsure, ticker -> View.on(ticker, day)), from, bars);

        Map<String, Ranges> byTicker = new HashMap<>();
        unsure.stream()
                .filter(ticker -> meanings.of(ticker, day).isEmpty())
                .forEach(ticker -> byTicker.put(ticker, range));
        views.stream()
                .filter(view ->
                        meanings.of(view.symbol(), EpochDays.parse(view.asof())).isEmpty())
                .forEach(view -> byTicker.merge(
                        view.symbol(), days(table.of(view.symbol()).attributed()), Ranges::plus));
        return byTicker;
    }

    /** The symbols that are asked for, their aliases, and those under which the table has noted their other days. */
    private Set<String> related() {
        Set<String> related = new HashSet<>();
        for (Deque<String> open = new ArrayDeque<>(asked.query().symbols()); !open.isEmpty(); ) {
            String symbol = open.pop();
            if (related.add(symbol)) {
                open.addAll(table.aliasesOf(symbol));
                open.addAll(table.of(symbol).elsewhere().keySet());
            }
        }
        return related;
    }

    private void ofStored(String symbol, Map<String, Ranges> needs, List<View> views, Set<Security> silent) {
        String ticker = Aliases.ticker(symbol);
        for (HeldSecurity held : table.of(symbol).securitiesFor(asked.query())) {
            if (held.isOfTheTicker()) {
                needs.merge(ticker, days(held.ranges()), Ranges::plus);
                continue;
            }
            long day = EpochDays.parse(held.asof());
            boolean known = list.on(ticker, day).isPresent();
            // Today is fetched again as its own, and it may have come back under another ticker.
            list.on(ticker, day)
                    .map(tenure -> list.get(tenure.id()))
                    .filter(holder -> asked.isSync()
                            && holder.latest().day() < EpochDays.tradingDayBefore(today)
                            && days(held.ranges()).contains(today))
                    .ifPresent(silent::add);
            if (!known) {
                views.add(View.on(ticker, day));
            }
            needs.merge(ticker, known ? Ranges.NONE : EpochDays.weekUpTo(day), Ranges::plus);
        }
    }

    /** The days after the last on which a symbol's stored rows are known to have had its ticker. */
    private Ranges sinceLastSync(String symbol) {
        WantedSecurities.Universe universe = asked.universe();
        boolean goesOn = asked.days() == null
                && !Aliases.isOne(symbol)
                && (universe == null || !universe.resting().contains(symbol));
        return table.of(symbol).securitiesFor(asked.query()).stream()
                .filter(held -> goesOn && !held.isOfTheTicker())
                .map(held -> EpochDays.parse(held.asof()))
                .max(Comparator.naturalOrder())
                .map(last -> Ranges.from(last + 1))
                .orElse(Ranges.NONE);
    }

    /** The tickers in question that had no bar of today when they were looked at. */
    private Set<String> sinceThisMorning() {
        return asked.query().symbols().stream()
                .map(Aliases::ticker)
                .flatMap(ticker -> Stream.concat(
                        Stream.of(ticker),
                        list.tenuresOf(ticker).stream()
                                .map(tenure ->
                                        list.get(tenure.id()).lastTenure().symbol())))
                .filter(ticker -> list.known(ticker, today).contains(today))
                .filter(ticker -> list.on(ticker, today)
                        .filter(tenure -> list.get(tenure.id()).latest().day() == today)
                        .isEmpty())
                .collect(Collectors.toSet());
    }

    /** A security that is followed from an earlier day may have taken another ticker this morning. */
    private void ofToday(HolderSurvey survey, TickerMeanings meanings) throws InterruptedException {
        Map<String, Ranges> recent = new HashMap<>();
        List<Security> lost = new ArrayList<>();
        asked.meant().stream()
                .flatMap(ticker -> meanings.of(ticker, asked.day(today)).stream())
                .map(tenure -> list.get(tenure.id()))
                .filter(security -> security.latest().day() < today)
                .forEach(security -> {
                    Tenure last = security.lastTenure();
                    recent.put(
                            last.symbol(), EpochDays.between(Math.max(today - EpochDays.WEEK, last.last() + 1), today));
                    boolean holds = list.holder(last.symbol(), 0).equals(Optional.of(last));
                    if (asked.isSync()
                            && ((!holds && !security.hasEnded()) || (last.isOfOneDay() && !security.hasLeft(last)))) {
                        lost.add(security);
                    }
                });
        survey.of(recent);
        survey.watch(lost);
    }

    /** Those that the rows of some times are made of. */
    private Ranges days(Ranges times) {
        TradingDays rows = TradingDays.of(asked.query());
        long beyond = rows.width() > TimeRange.DAY ? rows.width() / TimeRange.DAY + EpochDays.WEEK : 0;
        return new Ranges(Lists.transform(
                EpochDays.of(rows, times, today).list(), run -> new TimeRange(run.start(), run.end() + beyond)));
    }
}
