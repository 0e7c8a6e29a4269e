package io.tickyard.securities;

import com.google.common.collect.SetMultimap;
import com.google.common.collect.TreeMultimap;
import io.tickyard.market.Aliases;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Timeframe;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table's coverage as the list explains it: whose rows are under each symbol, and which symbols have a security's. */
final class TableHoldings {
    private final SecurityList list;
    private final long today;
    private final TickerMeanings meanings;
    private final Coverage table;
    private final Query query;
    private final TradingDays rows;
    private final Map<String, List<Stretch>> bySymbol = new ConcurrentHashMap<>();
    private final SetMultimap<String, String> newAliases = TreeMultimap.create();

    /**
     * Times of one symbol.
     *
     * @param id of the security whose rows they hold; null for rows that go by the ticker alone
     * @param asof which gives those rows
     */
    record Stretch(@Nullable String id, String asof, Ranges times) {
        Stretch in(Ranges others) {
            return new Stretch(id, asof, others);
        }
    }

    TableHoldings(SecurityList list, long today, Coverage table, Query query) {
        this.list = list;
        this.today = today;
        this.meanings = new TickerMeanings(list, today);
        this.table = table;
        this.query = query;
        this.rows = TradingDays.of(query);
    }

    /** A bar of a week or more can hold days of two tickers, so its date does not tell whose it is. */
    boolean areWide() {
        return rows.width() > TimeRange.DAY;
    }

    /** Whether no row can lie in a range, since the market is closed throughout. */
    boolean isClosed(TimeRange range) {
        return !areWide()
                && LongStream.rangeClosed(EpochDays.of(rows, range.start()), EpochDays.of(rows, range.end()))
                        .allMatch(day -> rows.day(day).hours() == null);
    }

    Ranges times(Ranges days) {
        return EpochDays.times(rows, days);
    }

    /** The times in which the ticker alone gives its holder's rows. A wide bar is the same only if all of its days are. */
    Ranges asTraded(Tenure tenure) {
        if (!areWide()) {
            return times(tenure.days());
        }
        String ticker = tenure.symbol();
        Security security = list.get(tenure.id());
        boolean goesOn = list.holder(ticker, 0).equals(Optional.of(tenure)) && security.watchedUntil() >= today - 1;
        Ranges same = security.quiet()
                .plus(EpochDays.between(today, goesOn ? today : 0))
                .within(list.known(ticker, today))
                .minus(Tenure.days(list.tenuresOf(ticker), any -> true))
                .plus(tenure.days());
        return times(new Ranges(EpochDays.withClosed(same).list().stream()
                .flatMap(run ->
                        EpochDays.between(run.start(), run.end() >= today ? today : firstDayOfABarUpTo(run.end()))
                                .list()
                                .stream())
                .toList()));
    }

    private long firstDayOfABarUpTo(long last) {
        Timeframe bar = query.timeframe().orElseThrow();
        return bar.unit() == Timeframe.Unit.MONTH
                ? LocalDate.ofEpochDay(last + 1).minusMonths(bar.amount()).toEpochDay()
                : last + 1 - (long) EpochDays.WEEK * bar.amount();
    }

    /** A ticker, and the aliases under which the table has its other holders. */
    List<String> symbolsOf(String ticker) {
        return Stream.of(List.of(ticker), table.aliasesOf(ticker), newAliases.get(ticker))
                .flatMap(Collection::stream)
                .distinct()
                .toList();
    }

    /** The symbols that have been looked at. */
    Set<String> symbols() {
        return bySymbol.keySet();
    }

    List<Stretch> under(String symbol) {
        return bySymbol.computeIfAbsent(symbol, this::explain);
    }

    private List<Stretch> explain(String symbol) {
        String ticker = Aliases.ticker(symbol);
        List<Stretch> stretches = new ArrayList<>();
        for (HeldSecurity held : table.of(symbol).securitiesFor(query)) {
            Optional<Tenure> meant =
                    held.isOfTheTicker() ? Optional.empty() : meanings.ofStored(ticker, EpochDays.parse(held.asof()));
            Ranges rest = meant.isPresent() ? withClosedDays(held.ranges(), table.of(symbol)) : held.ranges();
            for (Tenure tenure : meant.map(List::of).orElse(list.tenuresOf(ticker))) {
                Ranges own = meant.isPresent() ? rest : rest.within(asTraded(tenure));
                stretches.add(new Stretch(tenure.id(), asofOf(tenure), own));
                rest = rest.minus(own);
            }
            stretches.add(new Stretch(null, Query.TICKER_ALONE, rest));
        }
        stretches.removeIf(stretch -> stretch.times.isEmpty());
        return stretches;
    }

    /** A weekend that is held after a security's last row has none of its rows under any ticker. */
    private Ranges withClosedDays(Ranges own, Coverage.Holding holding) {
        return holding.complete().minus(holding.attributed()).list().stream()
                .filter(range -> own.contains(range.start() - 1) && isClosed(range))
                .map(Ranges::of)
                .reduce(own, Ranges::plus);
    }

    /** The latest day on which that security is sure to have had that ticker. A market then shares a few, and so its requests. */
    String asofOf(Tenure tenure) {
        return list.get(tenure.id())
                .surest(other -> other.symbol().equals(tenure.symbol()))
                .orElse(tenure)
                .view()
                .asof();
    }

    /** The times of a symbol that are this security's. */
    Ranges of(String symbol, @Nullable String id) {
        return sum(symbol, stretch -> Objects.equals(stretch.id, id));
    }

    Ranges sum(String symbol, Predicate<Stretch> chosen) {
        return under(symbol).stream().filter(chosen).map(Stretch::times).reduce(Ranges.NONE, Ranges::plus);
    }

    /** The days that another holder has begun under a symbol. */
    Ranges takenFrom(String symbol, @Nullable String id) {
        return times(EpochDays.of(rows, sum(symbol, stretch -> !Objects.equals(stretch.id, id)), Long.MAX_VALUE));
    }

    /** The times in which a security is known to have had a symbol's ticker. */
    Ranges tenure(String symbol, @Nullable String id) {
        return times(Tenure.days(
                list.tenuresOf(Aliases.ticker(symbol)), tenure -> tenure.id().equals(id)));
    }

    /** The symbols that have rows of a security, under one ticker first and then under its others. */
    List<String> having(String id, String ticker, boolean anyTicker) {
        return Stream.concat(
                        Stream.of(ticker),
                        anyTicker ? list.get(id).tenures().stream().map(Tenure::symbol) : Stream.empty())
                .distinct()
                .flatMap(other -> symbolsOf(other).stream())
                .filter(symbol -> !of(symbol, id).isEmpty())
                .toList();
    }

    /** The alias of this holder of a ticker, which it gets from a day's month if it has none. */
    String alias(String ticker, @Nullable String id, long day) {
        return Stream.concat(
                        symbolsOf(ticker).stream()
                                .skip(1)
                                .filter(alias -> !of(alias, id).isEmpty()),
                        IntStream.iterate(1, count -> count + 1)
                                .mapToObj(count -> Aliases.of(ticker, LocalDate.ofEpochDay(day), count)))
                .filter(alias -> takenFrom(alias, id).isEmpty())
                .findFirst()
                .orElseThrow();
    }

    void add(String symbol, Stretch stretch) {
        under(symbol).add(stretch);
        if (Aliases.isOne(symbol)) {
            newAliases.put(Aliases.ticker(symbol), symbol);
        }
    }

    void remove(String symbol, Ranges times) {
        under(symbol).replaceAll(stretch -> stretch.in(stretch.times.minus(times)));
    }

    /** By the first time of each, whose a symbol's rows are. Those outside the coverage, such as a stream's, are as they traded. */
    NavigableMap<Long, String> ids(String symbol) {
        NavigableMap<Long, String> ids = new TreeMap<>();
        Ranges explained = sum(symbol, stretch -> stretch.id != null);
        list.tenuresOf(symbol)
                .forEach(tenure -> times(tenure.days())
                        .minus(explained)
                        .list()
                        .forEach(range -> ids.put(range.start(), tenure.id())));
        for (Stretch stretch : under(symbol)) {
            String id = stretch.id;
            if (id != null) {
                stretch.times.list().forEach(range -> ids.put(range.start(), id));
            }
        }
        return ids;
    }
}
