package io.tickyard.extract.sync;

import io.tickyard.alpaca.Findings;
import io.tickyard.alpaca.Tally;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ObjectUtils;

/**
 * Says when a past without rows is not to be believed. A new ticker gets its older rows only on the day after the rename,
 * which may itself be listed days late.
 *
 * @param before the table's coverage
 * @param leftBehind the tickers in it that a company has left
 * @param asof the request's
 */
record NewTickers(Coverage before, Set<String> leftBehind, Findings found, LocalDate asof, LocalDate fetchedOn) {
    private static final int DAYS_OF_DOUBT = 7;

    /** The symbols that have just got their first rows. Their past was empty when it was read, and may be so no longer. */
    Set<String> justListed() {
        return found.tallies().values().stream()
                .filter(tally -> {
                    Coverage.Holding holding = before.of(tally.symbol());
                    return holding.empty()
                            && !holding.complete().isEmpty()
                            && (!holding.unsettled().isEmpty() || isRecent(tally.last()));
                })
                .map(Tally::symbol)
                .collect(Collectors.toSet());
    }

    /** Whether to ask about a symbol's renames. A sync asks even if there is a past, which may be an earlier holder's. */
    boolean mayBeNew(String symbol, boolean sync) {
        return (sync && isOfThePresent()) || !hasRowsBefore(symbol, asof);
    }

    /** The rename whose history the ticker had yet to get when these ranges were fetched. */
    Optional<ActionHistory.Rename> awaited(String symbol, Ranges fetched, TimeRange asked, ActionHistory history) {
        return history.to(new ActionHistory.Name(symbol, lately(), asof)).stream()
                .filter(rename -> rename.date().isBefore(fetchedOn)
                        ? Lookups.day(Holes.start(fetched)).isBefore(rename.date())
                                && hadNoPast(symbol)
                                && !hasRowsBefore(symbol, rename.date())
                        : !fetched.isEmpty() && Lookups.day(asked.start()).isBefore(rename.date()))
                .reduce((earlier, later) -> later);
    }

    /** Whether all of a symbol's rows are so young that an unlisted rename may be behind them. */
    boolean isYoung(String symbol, long unsettledFrom) {
        Tally tally = found.tallies().get(symbol);
        return tally != null
                && hadNoPast(symbol)
                && isOfThePresent()
                && (tally.first() >= unsettledFrom || !hasRowsBefore(symbol, fetchedOn));
    }

    /** Whether the request's day is after the first on which the security had its new ticker. */
    boolean isPastFirstDay(String symbol, Optional<ActionHistory.Rename> rename) {
        return rename.map(known -> known.date().isBefore(date())).orElseGet(() -> hasRowsBefore(symbol, date()));
    }

    /**
     * Whether a ticker that had ended may be on another first day, by a rename that is not listed. On that day every {@code asof}
     * gives the same rows, so their agreement shows nothing.
     */
    boolean mayBeRetaken(String symbol, HeldSecurity held) {
        return (leftBehind.contains(symbol) && !hasRowsBefore(symbol, date()))
                || (held.asof().equals(Query.TICKER_ALONE) && !isRecent(held.lastRow()));
    }

    /**
     * The time before the request's day, if a security may have got this ticker on that very day. If the rows begin with an
     * earlier holder's they do not tell, and it is only the unsettled part, which the next sync reads again.
     */
    Ranges beforeFirstDay(String symbol, ActionHistory history, Ranges unsettled) {
        Ranges past = Ranges.ALL.minus(Ranges.from(day().start()));
        List<ActionHistory.Rename> renames = history.to(new ActionHistory.Name(symbol, lately(), date()));
        if (!hasRowsBefore(symbol, date())
                || renames.stream().anyMatch(rename -> rename.date().equals(date()))) {
            return past;
        }
        boolean beginsWithAnother = before.of(symbol).securities().stream()
                .anyMatch(held ->
                        hasRowsBefore(symbol, Lookups.day(held.lastRow()).plusDays(1)));
        return renames.isEmpty() && beginsWithAnother ? past.within(unsettled) : Ranges.NONE;
    }

    /** The time before a symbol's first row, if its security has left it on the request's day. Else none. */
    Ranges underEarlierNames(String symbol, ActionHistory history) {
        Tally tally = found.tallies().get(symbol);
        return tally == null
                        || !tally.hasTimes()
                        || history.from(new ActionHistory.Name(symbol, date(), date()))
                                .isEmpty()
                ? Ranges.NONE
                : Ranges.ALL.minus(Ranges.from(Lookups.wholeDay(tally.first()).start()));
    }

    /** The request's day. */
    TimeRange day() {
        return TimeRange.of(date(), AssetClass.STOCKS.zone());
    }

    private LocalDate date() {
        return ObjectUtils.min(asof, fetchedOn);
    }

    boolean hadNoPast(String symbol) {
        Coverage.Holding holding = before.of(symbol);
        return holding.elsewhere().isEmpty()
                && (holding.empty() || holding.complete().isEmpty());
    }

    private boolean hasRowsBefore(String symbol, LocalDate day) {
        Tally tally = found.tallies().get(symbol);
        return tally != null && Lookups.day(tally.first()).isBefore(day);
    }

    private boolean isRecent(long time) {
        return !Lookups.day(time).isBefore(lately());
    }

    private LocalDate lately() {
        return date().minusDays(DAYS_OF_DOUBT);
    }

    private boolean isOfThePresent() {
        return !asof.isBefore(fetchedOn.minusDays(DAYS_OF_DOUBT));
    }
}
