package io.tickyard.securities;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import io.tickyard.errors.WarningCode;
import io.tickyard.market.Aliases;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a table has, or is to get, the rows that are asked for. A security's days stay where they are. Those that it lacks go
 * under the ticker that was asked for, or under an alias where another holder has that ticker's day.
 */
public final class Placement {
    private final SecurityList list;
    private final long today;
    private final Coverage table;
    private final WantedSecurities asked;
    private final TableHoldings holdings;
    private final TradingDays rows;

    /** By stored symbol: what is wanted there, and what of that it has yet to hold for its security. */
    private final SortedMap<String, Ranges> wanted = new TreeMap<>();

    private final Map<String, Ranges> added = new HashMap<>();

    /** By the ticker that was asked for and the stored symbol. */
    private final RangeTable sources = new RangeTable();

    /** By stored symbol and the {@code asof} to fetch under, where that is the request's own. */
    private final RangeTable asRequested = new RangeTable();

    /** By stored symbol and the one that keeps them, rows that are in the table twice. */
    private final RangeTable repeated = new RangeTable();

    private final RangeTable elsewhere = new RangeTable();
    private final Map<String, Ranges> silent = new HashMap<>();
    private final Map<String, Tenure> holders = new TreeMap<>();
    private final Set<String> tidied = new HashSet<>();
    private final List<Filling> fillings = new ArrayList<>();

    private record Filling(
            String name,
            String ticker,
            Ranges times,
            @Nullable String asof) {}

    Placement(SecurityList list, long today, Coverage table, WantedSecurities asked, TableHoldings holdings) {
        this.list = list;
        this.today = today;
        this.table = table;
        this.asked = asked;
        this.holdings = holdings;
        this.rows = TradingDays.of(asked.query());
    }

    /** Wants what a symbol has in these times, as whose it is. */
    void keep(String symbol, Ranges times) {
        List.copyOf(holdings.under(symbol)).forEach(stretch -> tidy(stretch.id(), Aliases.ticker(symbol)));
        Ranges unreached = table.of(symbol)
                .doubted(doubt -> doubt.code() == WarningCode.HISTORY_PENDING)
                .minus(repeated(symbol));
        want(symbol, holdings.sum(symbol, any -> true).plus(unreached).within(times));
    }

    /**
     * Wants a security's days where the table has them, and returns the others.
     *
     * @param asof the request's, if that means this security
     */
    Ranges take(Tenure tenure, Ranges times, @Nullable String asof) {
        tidy(tenure.id(), tenure.symbol());
        Ranges rest = times;
        for (String symbol : holdings.having(tenure.id(), tenure.symbol(), asked.takesAnyTicker())) {
            Ranges held = rest.within(holdings.of(symbol, tenure.id()));
            serve(tenure.symbol(), symbol, held, asof);
            rest = rest.minus(held);
        }
        return rest;
    }

    /** The same, and finds the others a place. */
    void hold(Tenure tenure, Ranges times, @Nullable String asof) {
        place(tenure, take(tenure, times, asof), asof, false);
    }

    /** @param aliased whether the ticker is to keep only what traded under it */
    void holdApart(Tenure tenure, Ranges times, boolean aliased) {
        Ranges held = holdings.having(tenure.id(), tenure.symbol(), true).stream()
                .map(symbol -> holdings.of(symbol, tenure.id()))
                .reduce(Ranges.NONE, Ranges::plus);
        place(tenure, times.minus(held), null, aliased);
    }

    private void place(Tenure tenure, Ranges times, @Nullable String asof, boolean aliased) {
        if (times.isEmpty()) {
            return;
        }
        String ticker = tenure.symbol();
        TableHoldings.Stretch stretch = new TableHoldings.Stretch(tenure.id(), holdings.asofOf(tenure), times);
        Ranges free = aliased ? Ranges.NONE : times.minus(holdings.takenFrom(ticker, tenure.id()));
        add(ticker, ticker, stretch.in(free), asof);
        if (!free.equals(times)) {
            add(ticker, holdings.alias(ticker, tenure.id(), tenure.last()), stretch.in(times.minus(free)), asof);
        }
        Security security = list.get(tenure.id());
        if (security.hasEnded()) {
            silent.put(ticker, EpochDays.after(rows, security.latest().day()));
        }
    }

    private void add(String ticker, String symbol, TableHoldings.Stretch stretch, @Nullable String asof) {
        if (!stretch.times().isEmpty()) {
            holdings.add(symbol, stretch);
            added.merge(symbol, stretch.times(), Ranges::plus);
            serve(ticker, symbol, stretch.times(), asof);
        }
    }

    /** Wants, for a name, whatever traded under a ticker on days that are no security's. They give way to all others. */
    void fill(String name, String ticker, Ranges times, @Nullable String asof) {
        if (!times.isEmpty()) {
            fillings.add(new Filling(name, ticker, times, asof));
        }
    }

    private void fill(Filling filling) {
        String ticker = filling.ticker;
        Ranges rest = filling.times;
        for (String symbol : holdings.symbolsOf(ticker)) {
            Ranges ofToday = list.open(ticker, today)
                    .map(tenure -> holdings.of(symbol, tenure.id()).within(EpochDays.after(rows, today - 1)))
                    .orElse(Ranges.NONE);
            Ranges held = rest.within(holdings.of(symbol, null).plus(ofToday));
            serve(filling.name, symbol, held, filling.asof);
            rest = rest.minus(held);
        }
        // A past day without a bar has nothing to add beside another holder's.
        Ranges barless = holdings.areWide()
                ? Ranges.NONE
                : holdings.times(list.known(ticker, today).minus(Ranges.from(today)));
        rest = rest.minus(barless.within(
                elsewhere.sum(ticker).plus(table.of(ticker).ceded()).plus(repeated(ticker))));
        Ranges free = rest.minus(holdings.takenFrom(ticker, null));
        Ranges others = rest.minus(free).minus(barless);
        serve(filling.name, ticker, free, filling.asof);
        holdings.add(ticker, new TableHoldings.Stretch(null, Query.TICKER_ALONE, free));
        if (!others.isEmpty()) {
            String alias = holdings.alias(ticker, null, today);
            serve(filling.name, alias, others, filling.asof);
            holdings.add(alias, new TableHoldings.Stretch(null, Query.TICKER_ALONE, others));
        }
    }

    private void serve(String name, String symbol, Ranges times, @Nullable String asof) {
        want(symbol, times);
        sources.add(name, symbol, times);
        if (asof != null && Aliases.ticker(symbol).equals(name)) {
            asRequested.add(symbol, asof, times);
        }
    }

    private void want(String symbol, Ranges times) {
        if (!times.isEmpty()) {
            wanted.merge(symbol, times, Ranges::plus);
        }
    }

    /** Of a day that is under two symbols, the settled copy stays, and of two such the one that traded so. */
    private void tidy(@Nullable String id, String ticker) {
        if (id == null || asked.purpose() != WantedSecurities.Purpose.SYNC_ONCE || !tidied.add(id)) {
            return;
        }
        List<String> symbols = holdings.having(id, ticker, true);
        Function<String, Ranges> sound =
                symbol -> table.of(symbol).complete().minus(table.of(symbol).doubted(any -> true));
        List<Function<String, Ranges>> claims = List.of(
                symbol -> sound.apply(symbol).within(holdings.tenure(symbol, id)),
                sound,
                symbol -> holdings.tenure(symbol, id),
                symbol -> Ranges.ALL);
        for (Function<String, Ranges> claim : symbols.size() < 2 ? List.<Function<String, Ranges>>of() : claims) {
            for (String keeper : symbols) {
                Ranges kept = holdings.of(keeper, id).within(claim.apply(keeper));
                for (String other : Iterables.filter(symbols, symbol -> !symbol.equals(keeper))) {
                    // Only a universe promises so much that it takes settled rows out.
                    Ranges twice = holdings.of(other, id)
                            .within(kept)
                            .minus(asked.universe() == null ? table.of(other).complete() : Ranges.NONE);
                    holdings.remove(other, twice);
                    repeated.add(other, keeper, twice);
                }
            }
        }
    }

    /** Notes the security that was the last to get rows under its ticker. */
    void noteHolder(Tenure tenure) {
        holders.put(tenure.symbol(), tenure);
    }

    Placement finish() {
        for (String ticker : asked.query().symbols()) {
            sources.of(ticker)
                    .forEach((symbol, times) -> elsewhere.add(
                            ticker,
                            symbol,
                            symbol.equals(ticker) ? Ranges.NONE : times.minus(holdings.sum(ticker, any -> true))));
        }
        fillings.forEach(this::fill);
        elsewhere
                .all()
                .forEach((ticker, keepers) ->
                        keepers.replaceAll((keeper, times) -> times.minus(wanted.getOrDefault(ticker, Ranges.NONE))));
        return this;
    }

    /** The query, of the stored symbols that it concerns. */
    public Query query() {
        return asked.query()
                .withSymbols(List.copyOf(
                        asked.purpose() == WantedSecurities.Purpose.READ
                                ? wanted.keySet()
                                : new TreeSet<>(Sets.union(
                                        wanted.keySet(),
                                        Set.copyOf(asked.query().symbols())))));
    }

    /** The symbols on whose coverage this rests. */
    public Set<String> consulted() {
        return holdings.symbols();
    }

    /** What is wanted of a stored symbol, held or not. */
    public Ranges wanted(String symbol) {
        return wanted.getOrDefault(symbol, Ranges.NONE);
    }

    /** What of that has to be fetched. A range that had no rows of the ticker may have some of a security. */
    public Ranges lacking(String symbol, long now) {

        return wanted(symbol)
                .minus(table.of(symbol)
                        .settled(now)
                        .minus(added.getOrDefault(symbol, Ranges.NONE))
                        .minus(repeated(symbol)));
    }

    /** Divides times of a stored symbol by the {@code asof} to fetch them under. */
    public Map<String, Ranges> byAsof(String symbol, Ranges times) {
        RangeTable divided = new RangeTable();
        asRequested.of(symbol).forEach((asof, some) -> divided.add(symbol, asof, times.within(some)));
        Ranges rest = times.minus(divided.sum(symbol));
        // It is not known how the ticker alone is adjusted for an action under a later name.
        boolean plain = !holdings.areWide()
                && asked.query()
                        .parameters()
                        .getOrDefault(Parameter.ADJUSTMENT, "raw")
                        .equals("raw");
        for (TableHoldings.Stretch stretch : holdings.under(symbol)) {
            Ranges tenure = plain ? holdings.tenure(symbol, stretch.id()) : Ranges.NONE;
            rest.within(stretch.times())
                    .list()
                    .forEach(range -> divided.add(
                            symbol, tenure.covers(range) ? Query.TICKER_ALONE : stretch.asof(), Ranges.of(range)));
        }
        divided.add(symbol, Query.TICKER_ALONE, times.minus(divided.sum(symbol)));
        return divided.of(symbol);
    }

    /** Whether the rows that an {@code asof} gives for a range belong under a stored symbol. */
    public boolean fits(String symbol, TimeRange range, String asof) {
        Ranges own = wanted(symbol).plus(table.of(symbol).attributed()).minus(repeated.sum(symbol));
        Ranges named = holdings.sum(symbol, stretch -> stretch.asof().equals(asof));
        return own.covers(range)
                && (named.covers(range)
                        || byAsof(symbol, Ranges.of(range)).keySet().equals(Set.of(asof)));
    }

    /** By stored symbol, the times whose rows answer for a ticker that was asked for. */
    public Map<String, Ranges> sourcesOf(String ticker) {
        return sources.of(ticker);
    }

    /** The times that have to be fetched for such a ticker. */
    public Ranges lackingFor(String ticker, long now) {
        return sources.of(ticker).entrySet().stream()
                .map(source -> source.getValue().within(lacking(source.getKey(), now)))
                .reduce(Ranges.NONE, Ranges::plus);
    }

    /** The times for which the table cannot answer for such a ticker. */
    public Ranges unheld(String ticker) {
        return sources.of(ticker).entrySet().stream()
                .flatMap(source ->
                        source.getValue().minus(table.of(source.getKey()).held()).list().stream())
                .filter(range -> EpochDays.of(rows, range.end()) >= today || !holdings.isClosed(range))
                .map(Ranges::of)
                .reduce(Ranges.NONE, Ranges::plus)
                .minus(silent.getOrDefault(ticker, Ranges.NONE));
    }

    /** By the first time of each, the ids of the securities whose rows are under a stored symbol. */
    public NavigableMap<Long, String> idsOf(String symbol) {
        return holdings.ids(symbol);
    }

    /** Every ticker that the securities under a stored symbol are known to have had. */
    public Set<String> tickersOf(String symbol) {
        return holdersOf(symbol, Ranges.ALL).stream()
                .flatMap(id -> list.get(id).tenures().stream())
                .map(Tenure::symbol)
                .collect(Collectors.toSet());
    }

    /** The ids of those that some times of it belong to. */
    public Set<String> holdersOf(String symbol, Ranges times) {
        return holdings.under(symbol).stream()
                .filter(stretch -> !stretch.times().within(times).isEmpty())
                .flatMap(stretch -> Stream.ofNullable(stretch.id()))
                .collect(Collectors.toSet());
    }

    /** By ticker and stored symbol, the days that are newly found to be under that one, or to be kept only there. */
    public Map<String, Map<String, Ranges>> moved() {
        RangeTable moved = new RangeTable();
        elsewhere
                .all()
                .forEach((ticker, keepers) -> keepers.forEach((keeper, times) ->
                        moved.add(ticker, keeper, times.minus(table.of(ticker).ceded()))));
        repeated.all()
                .forEach((symbol, keepers) ->
                        keepers.forEach((keeper, times) -> moved.add(symbol, keeper, times.minus(wanted(symbol)))));
        return moved.all();
    }

    /** The times of a symbol whose rows are to go, since the table has them under another. */
    public Ranges repeated(String symbol) {
        return repeated.sum(symbol);
    }

    /** By ticker, the last day of the security that has its latest rows, if that has traded under another ticker since. */
    public SortedMap<String, LocalDate> left() {
        SortedMap<String, LocalDate> left = new TreeMap<>();
        holders.forEach((ticker, tenure) -> {
            Ranges later = EpochDays.after(rows, tenure.last());
            if (list.get(tenure.id()).hasLeft(tenure)
                    && !later.within(Ranges.of(asked.query().range())).isEmpty()
                    && holdings.having(tenure.id(), ticker, true).stream()
                            .allMatch(symbol -> holdings.of(symbol, tenure.id())
                                    .within(later)
                                    .isEmpty())) {
                left.put(ticker, LocalDate.ofEpochDay(tenure.last()));
            }
        });
        return left;
    }

    /** The tickers that have had their first bar on the day of the {@code asof}, and so may have yet to get their past. */
    public List<String> unborn() {
        TickerMeanings meanings = new TickerMeanings(list, today);
        long day = asked.day(today);
        return asked.meant().stream()
                .filter(ticker -> list.on(ticker, day).isPresent()
                        && meanings.of(ticker, day).isEmpty())
                .filter(ticker ->
                        asked.query().range().start() < rows.named(day).start())
                .toList();
    }

    /** What a commit is to say of the rows, once they have been fetched. */
    public Attribution attribution() {
        return new Attribution(this, new UnreachablePasts(list, today, table, asked), holdings, table, rows, today);
    }
}
