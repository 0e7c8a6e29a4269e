package io.tickyard.simulator.data;

import io.tickyard.simulator.Listings;
import io.tickyard.simulator.Recordings;
import io.tickyard.simulator.Route;
import io.tickyard.simulator.Settings;
import io.tickyard.simulator.lists.Lists;
import io.tickyard.simulator.replies.RowRequest;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * Finds the rows that a query asks for, recorded or generated. Knows nothing of pages or HTTP.
 *
 * @param live whether the rows are for a socket
 */
public record Market(Settings settings, Recordings recordings, Listings listings, boolean live) {
    /** Returns the names of the query's series in the order they are served: its symbols, or one for all. */
    public List<String> seriesNames(RowRequest query) {
        return query.route() == Route.CORPORATE_ACTIONS || query.route().isFlat() ? List.of("") : query.symbols();
    }

    public Series<Row> series(RowRequest query, String name) {
        if (query.route() == Route.CORPORATE_ACTIONS) {
            return actions(query);
        }
        if (query.route().isFlat()) {
            return new Lists(this, query).rows();
        }
        if (query.route().isBars()) {
            return bars(query, name);
        }
        return recordings.ticks(query.route(), name).orElseGet(() -> generatedTicks(query, name));
    }

    private Series<Row> generatedTicks(RowRequest query, String symbol) {
        if (!hasData(symbol)) {
            return Series.empty();
        }
        GeneratedSeries generated = generated(query, symbol);
        return switch (query.route().dataKey()) {
            case "trades" -> generated::trades;
            case "auctions" ->
                generated
                        .bars(BarSize.DAY)
                        .map(day -> Auctions.of(symbol, day, query.now()))
                        .filter(row -> row.weight() > 0);
            default -> generated::quotes;
        };
    }

    private Series<Row> bars(RowRequest query, String symbol) {
        BarSize size = query.barSize();
        Map<BarSize, Recording> recorded = recordings.bars(query.route(), symbol);
        Recording exact = recorded.get(size);
        if (exact != null) {
            return exact;
        }
        Series<Bar> bars =
                recorded.isEmpty() && hasData(symbol) ? generated(query, symbol).bars(size) : Series.empty();
        for (Map.Entry<BarSize, Recording> source : recorded.entrySet()) {
            if (size.isBuiltFrom(source.getKey())) {
                bars = new MergedBars(
                        source.getValue()::bars,
                        size,
                        query.variant().stampedLike(query.route().asset()));
                break;
            }
        }
        Map<LocalDate, Double> wrong = size.equals(BarSize.DAY) ? listings.wrongHighs(symbol) : Map.of();
        if (!wrong.isEmpty()) {
            bars = bars.map(bar -> bar.withHighTimes(wrong.getOrDefault(Asset.STOCK.dateOf(bar.time()), 1.0)));
        }
        return bars.map(bar -> new Row(symbol, bar.time(), size.isIntraday() ? bar.parts() : 1, bar.json()));
    }

    private Series<Row> actions(RowRequest query) {
        Set<String> symbols = Set.copyOf(query.symbols());
        return actions(symbols, query.now(), true)
                .filter(action -> query.actions().matches(action, symbols))
                .map(CorporateAction::row);
    }

    /**
     * Covers at least the actions that name one of the symbols.
     *
     * @param listed false for those that adjusted bars follow
     */
    private Series<CorporateAction> actions(Set<String> symbols, long now, boolean listed) {
        Series<CorporateAction> usual = recordings
                .actions()
                .map(recording -> recording.map(CorporateAction::of))
                .orElseGet(() -> generatedActions(now)
                        .of(symbols, listed)
                        .filter(action -> action.symbols().stream()
                                .allMatch(symbol -> listings.holders(symbol).isEmpty())));
        List<CorporateAction> events = listed ? listings.actions() : listings.appliedActions();
        if (events.isEmpty()) {
            return usual;
        }
        return (span, sink) -> {
            Span known = span.within(span.from(), now + GeneratedActions.DAYS_KNOWN_AHEAD * Nanos.DAY);
            List<CorporateAction> all = new ArrayList<>(events);
            all.removeIf(event -> !known.contains(event.row().time()));
            usual.scan(new Span(span.from(), span.to(), false), all::add);
            all.sort(Comparator.comparingLong(action -> action.row().time()));
            return span.walk(0, all.size() - 1L, index -> sink.test(all.get(index)));
        };
    }

    private GeneratedActions generatedActions(long now) {
        return new GeneratedActions(
                this::hasData, symbol -> Stocks.isPlain(symbol, settings.listedStocks()), settings.noise(), now);
    }

    /** Follows the security that had the ticker on {@code asof}. Failing that, rows are matched by the ticker alone. */
    private GeneratedSeries generated(RowRequest query, String symbol) {
        List<Security> named = listings.holders(symbol);
        List<Security> holders = named.isEmpty() ? List.of(Security.plain(symbol)) : named;
        LocalDate today = Asset.STOCK.dateOf(query.now());
        Optional<Security> meant = Optional.ofNullable(query.asof())
                .map(asof -> asof.isAfter(today) ? today : asof)
                .flatMap(asof -> holders.stream()
                        .filter(holder ->
                                holder.has(symbol, asof) && !(asof.equals(today) && holder.isRenamedOn(today)))
                        .findFirst());
        Map<Security, Function<LocalDate, Instrument>> sources = new LinkedHashMap<>();
        meant.map(List::of).orElse(holders).forEach(holder -> sources.put(holder, instruments(query, symbol, holder)));
        boolean everyDay =
                live || !settings.historyKeepsCalendar() || query.route().asset() == Asset.CRYPTO;
        return new GeneratedSeries(
                query.route().asset(),
                query.variant(),
                day -> sources.entrySet().stream()
                        .filter(source -> everyDay || TradingCalendar.isOpen(day))
                        .filter(source -> meant.isPresent()
                                ? source.getKey().tenureOn(day).isPresent()
                                : source.getKey().has(symbol, day))
                        .findFirst()
                        .map(source -> source.getValue().apply(day)),
                query.now());
    }

    /** Returns the security as it is served for each day: after its splits, and adjusted for later actions. */
    private Function<LocalDate, Instrument> instruments(RowRequest query, String symbol, Security security) {
        Instrument plain = new Instrument(
                symbol,
                security.seed(),
                query.route().asset(),
                query.variant(),
                settings.noise(),
                settings.tradesPerDay(security.tenures().get(0).ticker()).orElse(null),
                settings.neverClosesFrom());
        boolean generated = query.route().asset() == Asset.STOCK
                && recordings.actions().isEmpty()
                && listings.holders(symbol).isEmpty();
        PriceHistory history = new PriceHistory(
                plain, security, generated ? generatedActions(query.now()).security(symbol) : Security.plain(symbol));
        Set<String> kinds = query.variant().adjustments();
        if (!kinds.isEmpty()) {
            LocalDate today = Asset.STOCK.dateOf(query.now());
            actions(Set.copyOf(security.tickers()), query.now(), false)
                    .scan(new Span(0, query.now() + 366 * Nanos.DAY, false), action -> {
                        history.apply(action, kinds, today);
                        return true;
                    });
        }
        return history::on;
    }

    public boolean hasData(String symbol) {
        return settings.tradesPerDay(symbol).map(trades -> trades > 0).orElse(!symbol.startsWith("ZZ"));
    }
}
