package io.tickyard.securities;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.SliceReader;
import io.tickyard.alpaca.pages.Page;
import io.tickyard.alpaca.pages.SliceDelivery;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.ReadMode;
import io.tickyard.market.TimeRange;
import io.tickyard.securities.BarSource.Bar;
import io.tickyard.securities.BarSource.View;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Reads many views in few requests.
 *
 * @param feed that of the rows in question. All but OTC stocks are told by their SIP bars, which every plan may read
 */
record AlpacaBars(AlpacaClient client, FetchStats stats, Instant now, String feed) implements BarSource {
    private static final List<String> FIGURES = List.of("open", "high", "low", "close", "volume", "trade_count");

    /** The free plan holds the latest quarter of an hour back. */
    private static final Duration DELAY = Duration.ofMinutes(20);

    /** So many calendar days of daily bars fill a page. */
    private static final long DAYS_A_PAGE = 14_000;

    private static final int PAGES_A_SLICE = 8;

    private record Wish(View view, TimeRange days) {}

    @Override
    public Map<View, NavigableMap<Long, Bar>> read(Map<View, Ranges> days, boolean yearly) throws InterruptedException {
        Map<View, NavigableMap<Long, Bar>> found = new HashMap<>(Maps.transformValues(days, any -> new TreeMap<>()));
        List<Slice> slices = new ArrayList<>();
        days.entrySet().stream()
                .flatMap(view -> view.getValue().list().stream().map(run -> new Wish(view.getKey(), run)))
                .sorted(Comparator.comparingLong(wish -> wish.days.start()))
                .collect(Collectors.groupingBy(wish -> wish.view.asof()))
                .forEach((asof, wishes) -> cut(wishes, yearly ? 365 * DAYS_A_PAGE : DAYS_A_PAGE, slices));
        Query bars = new Query(
                Dataset.STOCKS_BARS,
                List.of(),
                new TimeRange(0, 0),
                Map.of(
                        Parameter.TIMEFRAME,
                        yearly ? "12Month" : "1Day",
                        Parameter.FEED,
                        feed.equals("otc") ? feed : "sip"),
                ReadMode.DROPMALFORMED);
        try (SliceReader reader =
                new SliceReader(client, bars, bars.columns(), slices, SliceReader.Mode.AS_THEY_COME, 1, stats)) {
            for (Optional<SliceDelivery> next = reader.next(); next.isPresent(); next = reader.next()) {
                String asof = String.valueOf(next.get().slice().asof());
                if (next.get() instanceof Page page) {
                    take(page.rows(), asof, days, found);
                    page.rejects().forEach(reject -> found.remove(new View(String.valueOf(reject.symbol()), asof)));
                } else if (next.get() instanceof SliceDelivery.End end) {
                    end.findings().refused().keySet().forEach(symbol -> found.remove(new View(symbol, asof)));
                }
            }
        }
        return found;
    }

    /** Wishes share a request for as long as that brings under a page of days that nobody wants. */
    private void cut(List<Wish> wishes, long daysAPage, List<Slice> slices) {
        SortedSet<String> symbols = new TreeSet<>();
        TimeRange span = wishes.get(0).days;
        long wished = 0;
        for (Wish wish : wishes) {
            TimeRange wider = span.spanning(wish.days);
            if ((symbols.size() + 1) * length(wider) - wished - length(wish.days) > daysAPage && !symbols.isEmpty()) {
                add(symbols, wish.view.asof(), span, daysAPage, slices);
                symbols.clear();
                wider = wish.days;
                wished = 0;
            }
            symbols.add(wish.view.symbol());
            span = wider;
            wished += length(wish.days);
        }
        add(symbols, wishes.get(0).view.asof(), span, daysAPage, slices);
    }

    private void add(SortedSet<String> symbols, String asof, TimeRange days, long daysAPage, List<Slice> slices) {
        ZoneId zone = AssetClass.STOCKS.zone();
        TimeRange.of(LocalDate.ofEpochDay(days.start()), zone)
                .spanning(TimeRange.of(LocalDate.ofEpochDay(days.end()), zone))
                .within(Long.MIN_VALUE, TimeRange.nanos(now.minus(DELAY)))
                .ifPresent(range -> Iterables.partition(
                                symbols, (int) Math.min(symbols.size(), 1 + PAGES_A_SLICE * daysAPage / length(days)))
                        .forEach(some -> slices.add(new Slice(slices.size(), some, range, 1, asof))));
    }

    private static long length(TimeRange days) {
        return days.end() - days.start() + 1;
    }

    private static void take(
            Batch rows, String asof, Map<View, Ranges> days, Map<View, NavigableMap<Long, Bar>> found) {
        List<BatchColumn> figures = FIGURES.stream().map(rows::column).toList();
        for (int row = 0; row < rows.rows(); row++) {
            View view = new View(rows.column("symbol").text(row), asof);
            long day = EpochDays.of(TimeRange.instant(rows.column("time").number(row) * 1000));
            NavigableMap<Long, Bar> bars = found.get(view);
            if (bars != null && days.getOrDefault(view, Ranges.NONE).contains(day)) {
                Hasher digest = Hashing.murmur3_128().newHasher();
                for (BatchColumn figure : figures) {
                    digest.putLong(figure.number(row));
                }
                bars.put(
                        day,
                        new Bar(
                                day,
                                figures.get(0).real(row),
                                digest.hash().asLong(),
                                rows.column("trade_count").number(row)));
            }
        }
    }
}
