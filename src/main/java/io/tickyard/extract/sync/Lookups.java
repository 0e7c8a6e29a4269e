package io.tickyard.extract.sync;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.SliceReader;
import io.tickyard.alpaca.pages.Delivery;
import io.tickyard.alpaca.pages.Page;
import io.tickyard.alpaca.planning.Planner;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.Query;
import io.tickyard.market.QueryParser;
import io.tickyard.market.TimeRange;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ObjectUtils;

/** The side questions that an extraction into a table puts to Alpaca. */
public record Lookups(AlpacaClient client, FetchStats stats, Instant now) {
    /** Alpaca filters by process date, which can be months after the day on which prices change, or a little before. */
    private static final int DAYS_PROCESSED_EARLY = 30;

    private static final int DAYS_PROCESSED_LATE = 180;

    static LocalDate day(long nanos) {
        return TimeRange.date(nanos, AssetClass.STOCKS.zone());
    }

    LocalDate today() {
        return day(TimeRange.nanos(now));
    }

    /**
     * Adds the corporate actions that name these symbols, from {@code since} on.
     *
     * @param types as a request spells them; empty for all
     */
    void actions(Collection<String> symbols, LocalDate since, String types, ActionHistory history)
            throws InterruptedException {
        LocalDate first = ObjectUtils.min(since, today()).minusDays(DAYS_PROCESSED_EARLY);
        Map<String, String> fields = Map.of(
                "start", ObjectUtils.max(first, LocalDate.EPOCH.plusYears(1)).toString(),
                "end", today().plusDays(DAYS_PROCESSED_LATE).toString(),
                "types", types);
        Query query = QueryParser.parse(Dataset.CORPORATE_ACTIONS, fields::get, now)
                .withSymbols(symbols.stream().sorted().toList());
        // Dividends are the only actions that fill pages.
        List<Slice> slices = types.isEmpty()
                ? new Planner(client, stats, now).plan(query, Integer.MAX_VALUE).slices()
                : whole(query);
        history.doubt(read(query, slices, history::take));
    }

    /** By symbol and time, the opens of these bars. Two securities do not agree in those, and a forming bar keeps its own. */
    Map<String, NavigableMap<Long, String>> opens(Query bars) throws InterruptedException {
        Map<String, NavigableMap<Long, String>> opens = new HashMap<>();
        read(
                bars,
                whole(bars),
                bar -> opens.computeIfAbsent(bar.apply("symbol"), first -> new TreeMap<>())
                        .put(Long.parseLong(bar.apply("time")) * 1000, bar.apply("open")));
        return opens;
    }

    private static List<Slice> whole(Query query) {
        return List.of(new Slice(0, query.symbols(), query.range(), 1));
    }

    /** Offers each row as the texts of its columns, and returns the symbols that were refused or had a malformed record. */
    private Set<String> read(Query query, List<Slice> slices, Consumer<UnaryOperator<String>> rows)
            throws InterruptedException {
        Set<String> flawed = new HashSet<>();
        try (SliceReader reader =
                new SliceReader(client, query, query.columns(), slices, SliceReader.Mode.AS_THEY_COME, 1, stats)) {
            for (Optional<Delivery> next = reader.next(); next.isPresent(); next = reader.next()) {
                if (next.get() instanceof Page page) {
                    IntStream.range(0, page.rows().rows())
                            .forEach(row -> rows.accept(column ->
                                    String.valueOf(page.rows().column(column).value(row))));
                    page.rejects().forEach(reject -> flawed.add(String.valueOf(reject.symbol())));
                } else if (next.get() instanceof Delivery.End end) {
                    flawed.addAll(end.findings().refused().keySet());
                }
            }
        }
        return flawed;
    }
}
