package io.tickyard.securities;

import io.tickyard.market.Aliases;
import io.tickyard.market.Ranges;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.tables.coverage.Coverage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns what is asked for into days of securities, in the order in which they get their tickers in a table. */
final class Placer {
    private final SecurityList list;
    private final long today;
    private final WantedSecurities asked;
    private final TableHoldings holdings;
    private final Placement placement;
    private final TickerMeanings meanings;
    private final TradingDays rows;
    private final Ranges range;
    private final long day;

    Placer(SecurityList list, long today, Coverage table, WantedSecurities asked) {
        this.list = list;
        this.today = today;
        this.asked = asked;
        this.holdings = new TableHoldings(list, today, table, asked.query());
        this.placement = new Placement(list, today, table, asked, holdings);
        this.meanings = new TickerMeanings(list, today);
        this.rows = TradingDays.of(asked.query());
        this.range = Ranges.of(asked.query().range());
        this.day = asked.day(today);
    }

    /** A universe wants each security, under whichever ticker. So a member's latest holder will do, unless it is to be followed. */
    static Optional<Tenure> presumed(SecurityList list, WantedSecurities asked, String ticker, long today) {
        long day = asked.day(today);
        return list.latestBy(ticker, day)
                .filter(tenure -> asked.universe() != null
                        && !tenure.isOfOneDay()
                        && (tenure.has(day)
                                || (day == today && !list.get(tenure.id()).hasLeft(tenure))));
    }

    /** The list stands still meanwhile. */
    Placement place() {
        synchronized (list) {
            return placeAll();
        }
    }

    private Placement placeAll() {
        Map<String, Ranges> days = asked.days();
        if (days != null) {
            days.forEach((symbol, times) -> {
                placement.keep(symbol, times);
                asTraded(symbol, Aliases.isOne(symbol) ? Ranges.NONE : times.minus(holdings.sum(symbol, any -> true)));
            });
            return placement.finish();
        }
        List<String> stored = asked.isSync() ? asked.query().symbols() : List.of();
        stored.stream()
                .flatMap(symbol -> holdings.symbolsOf(symbol).stream())
                .forEach(symbol -> placement.keep(symbol, range));
        stored.forEach(this::goOn);
        List<String> unmeant = new ArrayList<>();
        for (String ticker : asked.meant()) {
            presumed(list, asked, ticker, today)
                    .or(() -> meanings.of(ticker, day))
                    .ifPresentOrElse(this::follow, () -> unmeant.add(ticker));
        }
        unmeant.forEach(this::takeTicker);
        WantedSecurities.Universe universe = asked.universe();
        if (universe != null && day < today) {
            universe.current().stream()
                    .sorted()
                    .flatMap(ticker -> list
                            .holder(ticker, 0)
                            .or(() -> meanings.confirmed(ticker))
                            .filter(tenure -> !tenure.isOfOneDay() || !tenure.has(day))
                            .stream())
                    .forEach(tenure -> placement.hold(
                            tenure,
                            tenure.first() == today
                                    ? holdings.times(tenure.days()).within(range)
                                    : upTo(tenure.last()),
                            null));
        }
        asked.traded().forEach(ticker -> asTraded(ticker, range));
        if (universe != null) {
            universe.current().stream()
                    .sorted()
                    .flatMap(ticker -> wayToThePast(ticker).stream())
                    .forEach(tenure ->
                            placement.holdApart(tenure, upTo(today - 1), WantedSecurities.isOfTickers(asked.query())));
            Stream.concat(universe.whole() ? asked.meant().stream() : Stream.empty(), asked.traded().stream())
                    .flatMap(ticker -> list.tenuresOf(ticker).stream())
                    .forEach(this::takeUnnamedDays);
        }
        return placement.finish();
    }

    /** For a member that has yet to trade under its ticker, or does so today for the first time. */
    private Optional<Tenure> wayToThePast(String ticker) {
        return meanings.confirmed(ticker)
                .filter(tenure -> tenure.last() == today
                        || !tenure.isOfOneDay()
                        || tenure.last() > list.get(tenure.id()).latest().day())
                .or(() -> list.on(ticker, today)
                        .filter(tenure -> tenure.isOfOneDay() && !holdings.areWide())
                        .map(tenure -> list.get(tenure.id()).surest())
                        .filter(tenure -> tenure.last() < today));
    }

    /** Later days are stored as they traded: a holder keeps its ticker to its last day, whoever has it by the next sync. */
    private void goOn(String symbol) {
        WantedSecurities.Universe universe = asked.universe();
        TableHoldings.Stretch last = holdings.under(symbol).stream()
                .filter(stretch -> stretch.id() != null && !stretch.times().isEmpty())
                .max(Comparator.comparingLong(stretch -> end(stretch.times())))
                .orElse(null);
        if (last == null || Aliases.isOne(symbol) || WantedSecurities.isOfTickers(asked.query())) {
            return;
        }
        boolean rests = universe != null && universe.resting().contains(symbol);
        Ranges later =
                upTo(rests ? EpochDays.of(rows, end(last.times())) : day).within(Ranges.from(end(last.times()) + 1));
        Tenure tenure = list.on(symbol, EpochDays.parse(last.asof())).orElseThrow();
        if (tenure.first() > day) {
            return;
        }
        placement.hold(tenure, later.minus(EpochDays.after(rows, tenure.last())), null);
        placement.noteHolder(tenure);
        if (universe != null) {
            asTraded(symbol, later.within(EpochDays.after(rows, tenure.last())));
        }
    }

    private static long end(Ranges times) {
        return times.span().orElseThrow().end();
    }

    /** All days of the security that a ticker means. */
    private void follow(Tenure tenure) {
        // A universe's latest holder is only presumed to be what the asof means. Files record no such thing.
        boolean exact = asked.universe() == null || asked.purpose() == WantedSecurities.Purpose.WRITE;
        String asof = exact ? asked.query().asof().orElseThrow() : null;
        if (holdings.areWide()) {
            placement.hold(tenure, range, asof);
        } else if (day == today) {
            long last = presumed(list, asked, tenure.symbol(), today).isPresent()
                    ? tenure.last()
                    : Math.max(tenure.last(), today - 1);
            placement.hold(tenure, upTo(last), asof);
            asTraded(tenure.symbol(), range.minus(upTo(last)), asof);
        } else {
            Tenure last = list.get(tenure.id()).lastTenure();
            boolean same = last.symbol().equals(tenure.symbol());
            // Until it has a bar today, today's rows are those of its last ticker.
            boolean idle =
                    list.open(last.symbol(), today).equals(Optional.of(last)) && (same || asked.takesAnyTicker());
            Ranges own = idle ? upTo(today - 1) : range;
            placement.hold(tenure, own, asof);
            placement.fill(
                    tenure.symbol(), last.symbol(), placement.take(tenure, range.minus(own), asof), same ? asof : null);
        }
    }

    /** A ticker that means no security on the day. In a universe it is new, and its former holders are no members. */
    private void takeTicker(String ticker) {
        Tenure first = asked.universe() == null || holdings.areWide()
                ? null
                : list.on(ticker, day).orElse(null);
        Ranges others =
                holdings.times(Tenure.days(list.tenuresOf(ticker), tenure -> first != null && tenure.last() < day));
        asTraded(ticker, range.minus(others));
        if (first != null) {
            placement.take(first, upTo(day), null);
        }
    }

    private void asTraded(String ticker, Ranges times) {
        asTraded(ticker, times, null);
    }

    /** @param asof the request's, if that gives the same rows in these times */
    private void asTraded(String ticker, Ranges times, @Nullable String asof) {
        boolean whole = holdings.areWide() && asked.universe() != null;
        Ranges rest = times;
        for (Tenure tenure : list.tenuresOf(ticker)) {
            Ranges own = rest.within(whole ? holdings.times(tenure.days()) : holdings.asTraded(tenure));
            if (!own.isEmpty() && !(whole && tenure.first() == today)) {
                placement.hold(tenure, whole ? upTo(tenure.last()) : own, asof);
            }
            rest = rest.minus(own);
        }
        // A doubt needs a range that has been fetched.
        placement.fill(ticker, ticker, whole && !asked.isUntraced(ticker) ? Ranges.NONE : rest, asof);
    }

    /** Those on which a security traded under a ticker that is no member. */
    private void takeUnnamedDays(Tenure tenure) {
        Security security = list.get(tenure.id());
        Ranges days = EpochDays.between(
                        EpochDays.FIRST, security.hasEnded() ? security.latest().day() : today - 1)
                .minus(security.quiet());
        Tenure named = security.surest();
        if (!holdings.areWide()
                && (!named.isOfOneDay()
                        || named.last() < security.watchedUntil()
                        || (named.last() < today && security.watchedUntil() == today - 1))) {
            placement.holdApart(named, holdings.times(days).within(range), WantedSecurities.isOfTickers(asked.query()));
        }
    }

    private Ranges upTo(long last) {
        return range.minus(EpochDays.after(rows, last));
    }
}
