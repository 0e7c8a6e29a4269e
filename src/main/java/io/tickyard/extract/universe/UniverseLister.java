package io.tickyard.extract.universe;

import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.extract.actions.AlpacaLookups;
import io.tickyard.market.Aliases;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.QueryParser;
import io.tickyard.market.ReadMode;
import io.tickyard.market.Shape;
import io.tickyard.market.Symbols;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Turns a universe into its symbols. */
public final class UniverseLister {
    public static final int MOST = 1_200_000;

    private static final long LONGEST_QUIET = 7 * TimeRange.DAY;

    private final AlpacaLookups alpaca;
    private final Query universe;
    private final Query query;
    private final SortedSet<String> symbols = new TreeSet<>();
    private final Set<String> setAside = new TreeSet<>();

    /**
     * Today's tickers in Alpaca's list of assets.
     *
     * @param current the active ones that are wanted, as {@code ended} are the inactive ones
     */
    private record ListedAssets(Set<String> listed, Set<String> inUse, Set<String> current, Set<String> ended) {}

    private UniverseLister(AlpacaLookups alpaca, Query universe, Query query) {
        this.alpaca = alpaca;
        // A fault in another field must not cost a symbol.
        this.universe = universe.withReadMode(ReadMode.PERMISSIVE);
        this.query = query;
    }

    /**
     * Asks Alpaca. It fails if there are none, since a query without symbols can mean all.
     *
     * @param universe the query for its assets or its contracts
     * @param query what is to be read of them
     * @param table what the table to be synced holds
     */
    public static Members list(AlpacaLookups alpaca, Query universe, Query query, Coverage table)
            throws InterruptedException {
        UniverseLister lister = new UniverseLister(alpaca, universe, query);
        Members members = universe.dataset() == Dataset.OPTION_CONTRACTS ? lister.contracts() : lister.assets(table);
        if (members.symbols().isEmpty()) {
            throw TickyardException.invalid("universe: Alpaca lists no such "
                    + (universe.symbols().isEmpty()
                            ? "asset"
                            : "contract of " + TickyardException.quote(universe.symbols()))
                    + "; check its fields, or widen them");
        }
        return members;
    }

    private Members contracts() throws InterruptedException {
        Set<String> barren = new TreeSet<>(universe.symbols());
        Set<String> flawed = alpaca.readInParallel(universe, (rows, row) -> {
            barren.remove(text(rows, "underlying_symbol", row));
            add(text(rows, "symbol", row));
        });
        List<String> refused = barren.stream().filter(flawed::contains).toList();
        if (refused.size() == universe.symbols().size()) {
            throw new TickyardException(
                    ErrorCode.ALL_SYMBOLS_REJECTED,
                    "universe: Alpaca refused every underlying: " + TickyardException.quote(refused)
                            + ". Use today's tickers.");
        }
        refused.forEach(barren::remove);
        return new Members(
                List.copyOf(symbols),
                Set.of(),
                setAside,
                Set.of(),
                Set.of(),
                List.copyOf(barren),
                refused,
                Set.of(),
                Set.of(),
                Set.of());
    }

    private Members assets(Coverage table) throws InterruptedException {
        String status = universe.parameters().getOrDefault(Parameter.STATUS, Parameter.ACTIVE);
        boolean all = status.equals(Parameter.ANY_STATUS);
        UnaryOperator<String> named = namesAsOf();
        LocalDate first = MarketCalendar.date(query.range().start());
        ListedAssets assets = read(status);
        Set<String> active = assets.inUse.stream().map(named).collect(Collectors.toSet());
        assets.current.stream().map(named).forEach(this::add);
        assets.ended.stream()
                .map(named)
                .filter(symbol -> !active.contains(symbol))
                .forEach(this::add);
        Set<String> reused = new HashSet<>();
        if (all && universe.dataset().assetClass() == AssetClass.STOCKS) {
            List<String> ended = alpaca.endedSince(first).stream()
                    .map(ticker -> Symbols.listed(AssetClass.STOCKS, ticker))
                    .toList();
            ended.stream()
                    .filter(ticker -> !assets.listed.contains(ticker))
                    .map(named)
                    .forEach(this::add);
            Stream.concat(assets.ended.stream(), ended.stream())
                    .filter(assets.current::contains)
                    .forEach(reused::add);
        }
        reused.addAll(formerNames(table, first));
        Set<String> untraced = traceDelisted(Sets.difference(symbols, active), table, reused);
        Set<String> former = new TreeSet<>(table.symbols().keySet());
        if (all) {
            former.stream()
                    .filter(symbol -> !symbol.equals(Coverage.ALL) && !Aliases.isOne(symbol))
                    .forEach(this::add);
        }
        former.removeIf(symbol -> symbol.equals(Coverage.ALL)
                || symbols.contains(symbol)
                || query.dataset().shape() == Shape.EVENTS);
        return new Members(
                List.copyOf(symbols),
                Set.copyOf(Sets.difference(symbols, active)),
                setAside,
                former,
                Set.copyOf(Sets.filter(former, symbol -> !active.contains(symbol) && wasTrading(table.of(symbol)))),
                List.of(),
                List.of(),
                Set.copyOf(Sets.filter(assets.current, this::isUsable)),
                Set.copyOf(Sets.filter(reused, this::isUsable)),
                untraced);
    }

    /**
     * A company that never traded under its last ticker cannot be found by it. This adds the tickers that listed renames give
     * such companies to {@code names}, and returns those that are left without a trace. Each gets one look.
     */
    private Set<String> traceDelisted(Set<String> delisted, Coverage table, Set<String> names)
            throws InterruptedException {
        Set<String> silent = query.asof().isEmpty()
                ? Set.of()
                : withoutBars(Sets.filter(
                        delisted,
                        ticker -> table.of(ticker).held().isEmpty()
                                || !table.of(ticker)
                                        .doubted(doubt -> doubt.code() == WarningCode.HISTORY_PENDING)
                                        .isEmpty()));
        if (silent.isEmpty()) {
            return silent;
        }
        SetMultimap<String, String> former = alpaca.allNames(silent, MarketCalendar.FIRST_DAY);
        Set<String> others = Sets.difference(Set.copyOf(former.values()), silent);
        Set<String> traded = Sets.difference(others, withoutBars(others));
        names.addAll(traded);
        return Set.copyOf(Sets.filter(silent, ticker -> Collections.disjoint(former.get(ticker), traded)));
    }

    /** Those of these tickers under which nothing has ever traded. */
    private Set<String> withoutBars(Set<String> tickers) throws InterruptedException {
        SortedSet<String> left = new TreeSet<>(tickers);
        if (!left.isEmpty()) {
            Map<String, String> fields = Map.of(
                    "timeframe",
                    "12Month",
                    "start",
                    MarketCalendar.FIRST_DAY.withDayOfYear(1).toString(),
                    "asof",
                    Query.TICKER_ALONE,
                    "feed",
                    "otc".equals(query.parameters().get(Parameter.FEED)) ? "otc" : "sip");
            Query years = QueryParser.parseWithoutSymbols(
                    Dataset.STOCKS_BARS, fields::get, alpaca.now().minus(Duration.ofMinutes(20)));
            Set<String> unsure = alpaca.read(
                    years.withSymbols(List.copyOf(left)), (rows, row) -> left.remove(text(rows, "symbol", row)));
            left.removeAll(unsure);
        }
        return left;
    }

    /** Those that give days which the members' own tickers do not. A table that has been synced has those days already. */
    private Set<String> formerNames(Coverage table, LocalDate first) throws InterruptedException {
        String asof = query.asof().orElse(null);
        if (asof == null) {
            return Set.of();
        } else if (asof.equals(Query.TICKER_ALONE)) {
            return Set.copyOf(alpaca.allNames(symbols, first).values());
        }
        return table.symbols().isEmpty() ? alpaca.justLeft(symbols, LocalDate.parse(asof)) : Set.of();
    }

    private ListedAssets read(String status) throws InterruptedException {
        ListedAssets assets = new ListedAssets(new HashSet<>(), new HashSet<>(), new HashSet<>(), new HashSet<>());
        // Whether a ticker is in use shows only in the whole list, so the filters are applied here.
        Map<Parameter, String> whole = status.equals(Parameter.ACTIVE) ? Map.of(Parameter.STATUS, status) : Map.of();
        alpaca.read(
                new Query(universe.dataset(), List.of(), universe.range(), whole, universe.readMode()), (rows, row) -> {
                    String ticker = Symbols.listed(universe.dataset().assetClass(), text(rows, "symbol", row));
                    boolean wanted = isWanted(rows, row);
                    boolean inactive = text(rows, "status", row).equals(Parameter.INACTIVE);
                    assets.listed.add(ticker);
                    if (!inactive && (wanted || !isOtc(rows, row))) {
                        assets.inUse.add(ticker);
                    }
                    if (wanted && !status.equals(inactive ? Parameter.ACTIVE : Parameter.INACTIVE)) {
                        (inactive ? assets.ended : assets.current).add(ticker);
                    }
                });
        return assets;
    }

    /** Alpaca lists today's tickers, but reads them as of the query's day. */
    private UnaryOperator<String> namesAsOf() throws InterruptedException {
        Optional<LocalDate> asof =
                query.asof().filter(day -> !day.equals(Query.TICKER_ALONE)).map(LocalDate::parse);
        return asof.isPresent() ? alpaca.namesOn(asof.get()) : UnaryOperator.identity();
    }

    /** Whether it had a row in the last days that the table holds of it. */
    private static boolean wasTrading(Coverage.Holding holding) {
        long end = holding.held().span().map(TimeRange::end).orElse(Long.MAX_VALUE);
        return holding.securities().stream().anyMatch(security -> security.lastRow() > end - LONGEST_QUIET);
    }

    private boolean isWanted(Batch rows, int row) {
        return (universe.parameters().containsKey(Parameter.EXCHANGES) || !isOtc(rows, row))
                && universe.allows(Parameter.EXCHANGES, text(rows, "exchange", row))
                && universe.allows(Parameter.ATTRIBUTES, text(rows, "attributes", row));
    }

    private static boolean isOtc(Batch rows, int row) {
        return text(rows, "exchange", row).equals("OTC");
    }

    private boolean isUsable(String symbol) {
        return !symbol.isBlank()
                && !symbol.contains(",")
                && Symbols.refusal(query.dataset(), symbol).isEmpty();
    }

    private void add(String symbol) {
        if (!isUsable(symbol)) {
            setAside.add(symbol);
        } else if (symbols.add(symbol) && symbols.size() > MOST) {
            throw new TickyardException(
                    ErrorCode.LIMIT_EXCEEDED,
                    "universe: it has over " + MOST
                            + " symbols, which is the limit; divide it by underlyings or by expiry");
        }
    }

    private static String text(Batch rows, String column, int row) {
        return Objects.toString(rows.column(column).value(row), "");
    }
}
