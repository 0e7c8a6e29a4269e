package io.tickyard.extract.sync;

import com.google.common.collect.Sets;
import io.tickyard.alpaca.Findings;
import io.tickyard.alpaca.Tally;
import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/** Ties the stock rows that a job has fetched to securities, and says where a ticker has changed hands. */
public final class Identities {
    private final Query query;
    private final String asof;
    private final Coverage before;
    private final Findings found;
    private final Map<String, Ranges> asRequested;
    private final LocalDate fetchedOn;
    private final Optional<NewTickers> newTickers;

    private final Set<String> renamed = new TreeSet<>();
    private final Set<String> reused = new TreeSet<>();
    private final Set<String> regained = new TreeSet<>();
    private final Set<String> awaited = new TreeSet<>();
    private ActionHistory history = new ActionHistory();
    private Map<String, Boolean> same = Map.of();

    /**
     * Starts on what a plan has fetched.
     *
     * @param before the table's coverage
     */
    public Identities(Query query, Coverage before, TablePlan plan, Findings found) {
        this.query = query;
        this.asof = query.asof().orElse("");
        this.before = before;
        this.found = found;
        this.asRequested = asof.isEmpty() ? Map.of() : plan.asRequested();
        this.fetchedOn = Lookups.day(plan.plannedAt());
        this.newTickers = date(asof).map(day -> new NewTickers(before, before.leftBehind(), found, day, fetchedOn));
    }

    /** Empty for {@code -}. */
    static Optional<LocalDate> date(String asof) {
        return asof.length() > 1 ? Optional.of(LocalDate.parse(asof)) : Optional.empty();
    }

    public Set<String> newlyListed() {
        return newTickers.map(NewTickers::justListed).orElse(Set.of());
    }

    /**
     * Asks Alpaca what {@link #attribute} needs to know. An account that may not ask does without.
     *
     * @param bases null unless they have been read, and with them the renames
     */
    public void inquire(Lookups alpaca, Coverage fetched, @Nullable PriceBases bases, boolean sync)
            throws InterruptedException {
        Map<String, HeldSecurity> differing = new TreeMap<>();
        for (String symbol : fetched.symbols().keySet()) {
            nearest(symbol).filter(held -> !held.asof().equals(asof)).ifPresent(held -> differing.put(symbol, held));
        }
        boolean mayBeNew = newTickers
                .filter(tickers ->
                        fetched.symbols().keySet().stream().anyMatch(symbol -> tickers.mayBeNew(symbol, sync)))
                .isPresent();
        if (bases != null) {
            history = bases.history();
        } else if (mayBeNew || (sync && !differing.isEmpty())) {
            LocalDate since = differing.values().stream()
                    .flatMap(held -> date(held.asof()).stream())
                    .reduce(date(asof).orElse(fetchedOn), ObjectUtils::min);
            history = alpaca.renames(fetched.symbols().keySet(), since);
        }
        // Under a day on which nobody had a ticker, the rows of all its holders come. So each side's rows are tried.
        List<TickerCheck.Sample> samples = new ArrayList<>();
        differing.keySet().retainAll(found.tallies().keySet());
        differing.forEach((symbol, held) -> {
            samples.add(new TickerCheck.Sample(symbol, held.asof(), held.lastRow()));
            // The ticker alone never gives what a security had under an earlier name.
            lastNewRow(symbol).stream()
                    .filter(time -> time > held.lastRow() || !held.asof().equals(Query.TICKER_ALONE))
                    .forEach(time -> samples.add(new TickerCheck.Sample(symbol, held.asof(), time)));
        });
        try {
            same = new TickerCheck(alpaca, query).agree(samples);
        } catch (TickyardException e) {
            Lookups.doWithout(e);
        }
    }

    /**
     * What was fetched, with the securities of its rows. The past of a ticker that has yet to get its history is unsettled.
     *
     * @param unsettledFrom the first time whose rows may yet change
     */
    public Coverage attribute(Coverage fetched, long unsettledFrom) {
        if (asof.isEmpty()) {
            return fetched;
        }
        SortedMap<String, Coverage.Holding> symbols = new TreeMap<>(fetched.symbols());
        symbols.replaceAll((symbol, holding) -> attribute(symbol, holding, unsettledFrom));
        return new Coverage(symbols);
    }

    private Coverage.Holding attribute(String symbol, Coverage.Holding holding, long unsettledFrom) {
        if (newTickers.isEmpty()) {
            return holding.of(securities(symbol, holding, lastNewRow(symbol)));
        }
        NewTickers tickers = newTickers.get();
        Ranges past = tickers.hadNoPast(symbol) ? holding.held() : asRequested.getOrDefault(symbol, Ranges.NONE);
        Optional<ActionHistory.Rename> rename = tickers.awaited(symbol, past, query.range(), history);
        rename.map(String::valueOf).ifPresent(awaited::add);
        boolean early = rename.isPresent() || tickers.isYoung(symbol, unsettledFrom);
        Ranges doubtful =
                early ? past : tickers.hadNoPast(symbol) ? tickers.underEarlierNames(symbol, history) : Ranges.NONE;
        return holding.unsettling(doubtful)
                .of(
                        early && !tickers.isPastFirstDay(symbol, rename)
                                ? withFirstDay(symbol, holding, tickers.day())
                                : securities(symbol, holding, lastNewRow(symbol)));
    }

    /** The day of a rename may never come to mean the security. The ticker alone gives that day's rows, whoever has it later. */
    private List<HeldSecurity> withFirstDay(String symbol, Coverage.Holding holding, TimeRange day) {
        List<HeldSecurity> earlier = securities(symbol, holding, OptionalLong.empty());
        long lastRow = lastNewRow(symbol).orElse(Long.MIN_VALUE);
        if (lastRow < day.start()) {
            return earlier;
        }
        Ranges fresh = asRequested.getOrDefault(symbol, Ranges.NONE).within(Ranges.of(day));
        return HeldSecurity.joined(Stream.concat(
                earlier.stream().map(other -> other.without(fresh)),
                Stream.of(new HeldSecurity(Query.TICKER_ALONE, fresh, Math.min(lastRow, day.end()), false))));
    }

    /** The latest time at which a symbol can have got a row under the request's own {@code asof}. */
    private OptionalLong lastNewRow(String symbol) {
        Tally tally = found.tallies().get(symbol);
        return tally == null || !tally.hasTimes()
                ? OptionalLong.empty()
                : asRequested
                        .getOrDefault(symbol, Ranges.NONE)
                        .within(Ranges.of(new TimeRange(tally.first(), tally.last())))
                        .span()
                        .stream()
                        .mapToLong(TimeRange::end)
                        .max();
    }

    /** A symbol's securities, once its new rows have joined the one that they are of, or begun another. */
    private List<HeldSecurity> securities(String symbol, Coverage.Holding holding, OptionalLong lastNewRow) {
        List<HeldSecurity> securities = new ArrayList<>(Holes.securities(before, symbol, query));
        // One that has got its ticker back begins anew. Under one asof, a refetch would add what it had under other
        // names.
        Optional<HeldSecurity> continued = nearest(symbol)
                .filter(held -> isStill(symbol, held, lastNewRow.isPresent()))
                .filter(held -> history.to(since(symbol, held)).isEmpty())
                .filter(held -> newTickers
                        .filter(tickers -> tickers.mayBeRetaken(symbol, held))
                        .isEmpty());
        if (lastNewRow.isEmpty()) {
            return securities;
        }
        long lastRow = lastNewRow.getAsLong();
        // The security may have left the ticker after that day.
        Ranges fresh = asRequested
                .getOrDefault(symbol, Ranges.NONE)
                .minus(Ranges.from(Lookups.wholeDay(lastRow).end() + 1));
        continued.ifPresent(securities::remove);
        securities.replaceAll(other -> other.without(fresh));
        if (continued.isEmpty()) {
            // On the day of a rename, neither ticker comes with the rows that the security has had under others.
            Ranges unseen = newTickers
                    .map(tickers -> securities.isEmpty()
                            ? tickers.underEarlierNames(symbol, history)
                            : tickers.beforeFirstDay(symbol, history, holding.unsettled()))
                    .orElse(Ranges.NONE)
                    .minus(Ranges.from(lastRow));
            securities.add(
                    new HeldSecurity(ObjectUtils.min(asof, fetchedOn.toString()), fresh.minus(unseen), lastRow, false));
        } else {
            HeldSecurity held = continued.get();
            if (held.asof().equals(Query.TICKER_ALONE)) {
                // Only its latest rows have been compared. Earlier ones may be another holder's.
                HeldSecurity earlier = held.withoutLastRange();
                securities.add(earlier);
                held = held.without(earlier.ranges());
            }
            // The ranges up to the new ones, in which it had no rows, become its own too.
            Ranges span = Ranges.of(held.ranges().plus(fresh).span().orElseThrow())
                    .minus(Ranges.of(held.ranges().span().orElseThrow()))
                    .plus(fresh);
            Ranges between = securities.stream()
                    .map(HeldSecurity::ranges)
                    .reduce(span.within(before.of(symbol).held().plus(holding.held())), Ranges::minus);
            securities.add(new HeldSecurity(
                    latestAsof(symbol, held, lastRow),
                    held.ranges().plus(between),
                    Math.max(held.lastRow(), lastRow),
                    false));
        }
        return HeldSecurity.joined(securities.stream());
    }

    /**
     * The latest day on which a security is known to have had its ticker. Moving on to it keeps a table's symbols on few
     * dates, and so in few requests. It is never today, since a rename shows only on the day after.
     */
    private String latestAsof(String symbol, HeldSecurity held, long lastRow) {
        if (held.asof().equals(Query.TICKER_ALONE)) {
            // Its rows may be of the day of a rename, or from before.
            return ObjectUtils.min(asof, fetchedOn.toString());
        }
        String known = ObjectUtils.min(
                asof, fetchedOn.minusDays(1).toString(), Lookups.day(lastRow).toString());
        return history.from(since(symbol, held)).isEmpty() ? ObjectUtils.max(held.asof(), known) : held.asof();
    }

    /** A ticker over the days from a held security's {@code asof} to the request's. */
    private ActionHistory.Name since(String symbol, HeldSecurity held) {
        return new ActionHistory.Name(
                symbol,
                date(held.asof()).map(day -> day.plusDays(1)).orElse(LocalDate.MAX),
                date(asof).orElse(LocalDate.MIN));
    }

    /** Whether the request's {@code asof} gives this security's rows. It notes what there is to warn of. */
    private boolean isStill(String symbol, HeldSecurity held, boolean hasNewRows) {
        ActionHistory.Name since = since(symbol, held);
        boolean taken = !history.to(since).isEmpty();
        boolean still = same.getOrDefault(symbol, !taken);
        // A security can get its ticker back.
        Optional<ActionHistory.Rename> left =
                history.from(since).stream().findFirst().filter(rename -> !(still && taken));
        left.ifPresent(rename -> renamed.add(rename.toString()));
        if (!still && (left.isEmpty() || taken || hasNewRows)) {
            reused.add(symbol);
        }
        Ranges fetched = asRequested.getOrDefault(symbol, Ranges.NONE);
        if (still
                && history.to(since).stream()
                        .anyMatch(rename -> fetched.touches(TimeRange.of(rename.date(), AssetClass.STOCKS.zone())))) {
            regained.add(symbol);
        }
        return still;
    }

    /** Of the securities that the table has under a symbol, the likeliest to be meant. */
    private Optional<HeldSecurity> nearest(String symbol) {
        ToLongFunction<String> day =
                text -> date(text).map(LocalDate::toEpochDay).orElse(0L);
        return Holes.securities(before, symbol, query).stream()
                .min(Comparator.comparingLong(held -> Math.abs(day.applyAsLong(held.asof()) - day.applyAsLong(asof))));
    }

    /** The symbols that {@link #attribute} has found to mean another security than the table's, or to be its again. */
    public Set<String> changedHands() {
        return Sets.union(reused, regained);
    }

    /**
     * What {@link #attribute} has found.
     *
     * @param followsRenames whether the request takes up a new ticker by itself, so that nothing is lost with the old
     */
    public List<Outcome.Warning> warnings(boolean followsRenames) {
        List<Outcome.Warning> warnings = new ArrayList<>();
        if (!reused.isEmpty()) {
            warnings.add(
                    new Outcome.Warning(
                            WarningCode.SYMBOL_REUSED,
                            "With asof " + asof + ", " + Outcome.Warning.some(reused)
                                    + " means another security than the table's earlier rows do."
                                    + " Those stay what they were, and new rows are the other's. The table's coverage route says which ranges are whose."));
        }
        if (!renamed.isEmpty() && !followsRenames) {
            warnings.add(new Outcome.Warning(
                    WarningCode.SYMBOL_RENAMED,
                    Outcome.Warning.some(renamed)
                            + ". The table keeps the rows that it has under the old ticker, but gets no later ones."
                            + " Ask for the new ticker, or set asof to a day before the rename."));
        }
        if (!awaited.isEmpty()) {
            warnings.add(new Outcome.Warning(
                    WarningCode.SYMBOL_RENAMED,
                    Outcome.Warning.some(awaited)
                            + ", and Alpaca gives a new ticker its history only on the day after. What was read"
                            + " is unsettled, so the next sync fetches it again."));
        }
        return warnings;
    }
}
