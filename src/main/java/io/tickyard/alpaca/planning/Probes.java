package io.tickyard.alpaca.planning;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.SliceReader;
import io.tickyard.alpaca.SymbolTally;
import io.tickyard.alpaca.pages.Page;
import io.tickyard.alpaca.pages.SliceDelivery;
import io.tickyard.market.Column;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.ReadMode;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Timeframe;
import io.tickyard.storage.columns.BatchColumn;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The few small requests with which the planner looks at the data. */
final class Probes {
    /** Old bars have no trade count, so their volume stands in. */
    private static final double SHARES_A_TRADE = 100;

    private final AlpacaClient client;
    private final FetchStats stats;
    private final Map<String, String> refused = new TreeMap<>();

    private List<Query> expected = List.of();

    /** The query whose daily counts are in {@link #days}. */
    private @Nullable Query counted;

    private Map<String, List<Density.Portion>> days = Map.of();

    /** What a first page held, and whether it was also the last. */
    record FirstPage(long rows, long lastTime, boolean complete) {}

    Probes(AlpacaClient client, FetchStats stats) {
        this.client = client;
        this.stats = stats;
    }

    void expect(List<Query> queries) {
        expected = queries;
    }

    Map<String, String> refused() {
        return refused;
    }

    Query withoutRefused(Query query) {
        return query.setAside(refused);
    }

    FirstPage firstPage(Query query, int pageSize) throws InterruptedException {
        Query lenient = query.withReadMode(ReadMode.DROPMALFORMED).withPaging(false, pageSize);

        try (SliceReader reader =
                new SliceReader(client, lenient, List.of(), Slice.uncut(query), SliceReader.Mode.ON_DEMAND, 1, stats)) {
            if (reader.next().orElseThrow() instanceof Page page) {
                long last = page.tallies().stream()
                        .mapToLong(SymbolTally::last)
                        .max()
                        .orElse(Long.MIN_VALUE);
                return new FirstPage(page.rows().rows(), last, page.nextToken() == null);
            }
            return new FirstPage(0, Long.MIN_VALUE, true);
        }
    }

    /** As {@link #trades} by day. It asks for the expected queries too, as far as one page holds them, and remembers. */
    Map<String, List<Density.Portion>> tradesByDay(Query query) throws InterruptedException {
        if (counted == null || !joined(counted, query).equals(counted)) {
            RoughCalendar calendar = RoughCalendar.ofTrades(query.dataset().assetClass());
            Query wide = query;
            for (Query other : expected.subList(expected.indexOf(query) + 1, expected.size())) {
                Query wider = joined(wide, other);
                boolean fits = wider.symbols().size() * calendar.daysIn(wider.range()) <= RecordKind.BARS.largestPage()
                        && wider.symbols().size()
                                <= query.dataset().assetClass().symbolsPerRequest();
                if (!fits || !wider.parameters().equals(wide.parameters())) {
                    break;
                }
                wide = wider;
            }
            days = trades(wide, Timeframe.DAY);
            counted = wide;
        }
        Map<String, List<Density.Portion>> spans = new HashMap<>();
        query.symbols()
                .forEach(symbol -> spans.put(
                        symbol,
                        days.getOrDefault(symbol, List.of()).stream()
                                .filter(day -> day.until() > query.range().start()
                                        && day.start() <= query.range().end())
                                .toList()));
        spans.values().removeIf(List::isEmpty);
        return spans;
    }

    /** The second query, with the symbols and times of both. */
    private static Query joined(Query one, Query other) {
        return other.withSymbols(Stream.concat(one.symbols().stream(), other.symbols().stream())
                        .distinct()
                        .sorted()
                        .toList())
                .withRange(Ranges.of(one.range())
                        .plus(Ranges.of(other.range()))
                        .span()
                        .orElseThrow());
    }

    /** Each symbol's trades in every bar of the timeframe that touches the query's range. */
    Map<String, List<Density.Portion>> trades(Query query, Timeframe timeframe) throws InterruptedException {
        ZoneId zone = query.asBars(timeframe).zone();
        TimeRange range = new TimeRange(
                startOfBar(query.range().start(), timeframe, zone),
                query.range().end());
        Query bars = withoutRefused(query).asBars(timeframe).withRange(range);
        Density pages = BarCeiling.pages(bars);
        List<Slice> slices = SliceCutter.cut(bars, symbol -> pages, 1, 1);
        List<Column> columns = bars.columns().stream()
                .filter(column -> List.of("time", "volume", "trade_count").contains(column.name()))
                .toList();
        Map<String, List<Density.Portion>> spans = new HashMap<>();
        try (SliceReader reader =
                new SliceReader(client, bars, columns, slices, SliceReader.Mode.AS_THEY_COME, 1, stats)) {
            for (Optional<SliceDelivery> next = reader.next(); next.isPresent(); next = reader.next()) {
                if (next.get() instanceof Page page) {
                    collect(page, timeframe, zone, spans);
                } else if (next.get() instanceof SliceDelivery.End end) {
                    refused.putAll(end.findings().refused());
                }
            }
        }
        spans.values().forEach(list -> list.sort((a, b) -> Long.compare(a.start(), b.start())));
        return spans;
    }

    private static void collect(Page page, Timeframe timeframe, ZoneId zone, Map<String, List<Density.Portion>> spans) {
        BatchColumn times = page.rows().column("time");
        BatchColumn counts = page.rows().column("trade_count");
        int row = 0;
        for (SymbolTally tally : page.tallies()) {
            List<Density.Portion> list = spans.computeIfAbsent(tally.symbol(), symbol -> new ArrayList<>());
            for (int i = 0; i < tally.rows(); i++, row++) {
                long start = times.number(row) * 1000;
                double trades = !counts.isNull(row)
                        ? counts.number(row)
                        : page.rows().column("volume").value(row) instanceof Number volume
                                ? volume.doubleValue() / SHARES_A_TRADE
                                : 1;
                list.add(new Density.Portion(start, endOfBar(start, timeframe, zone), Math.max(0, trades)));
            }
        }
    }

    private static long startOfBar(long time, Timeframe timeframe, ZoneId zone) {
        if (timeframe.isIntraday()) {
            return time - Math.floorMod(time, TimeRange.MINUTE);
        }
        LocalDate date = TimeRange.date(time, zone);
        LocalDate first = timeframe.equals(Timeframe.DAY)
                ? date
                : timeframe.equals(Timeframe.MONTH) ? date.withDayOfMonth(1) : date.withDayOfYear(1);
        return TimeRange.midnight(first, zone);
    }

    private static long endOfBar(long start, Timeframe timeframe, ZoneId zone) {
        if (timeframe.isIntraday()) {
            return start + TimeRange.MINUTE;
        }
        LocalDate date = TimeRange.date(start, zone);
        return TimeRange.midnight(
                timeframe.equals(Timeframe.DAY) ? date.plusDays(1) : date.plusMonths(timeframe.amount()), zone);
    }
}
