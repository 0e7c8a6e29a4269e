package io.tickyard.extract.sync;

import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Timeframe;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Finds out whether tickers still mean the securities that a table holds. Alpaca's bars carry no id of a security, and its
 * corporate actions have gaps, so it reads the same bars under both {@code asof} dates and compares them.
 */
record TickerCheck(Lookups alpaca, Query query) {
    /** A time may fall on a holiday, or on a thin stock's quiet days. */
    private static final long LOOK_BACK = 7 * TimeRange.DAY;

    /** A time at which a symbol has rows, to be read under the query's {@code asof} and under this one. */
    record Sample(String symbol, String asof, long time) {}

    private record Batch(String asof, YearMonth month) {}

    /** By symbol, whether all its samples are the same under both. It lacks those of which no bar tells. */
    Map<String, Boolean> agree(List<Sample> samples) throws InterruptedException {
        Map<String, Boolean> agree = new HashMap<>();
        // Nearly every sample has a bar of its own, and a week of the whole market is several pages.
        List<Sample> unused = compare(compare(samples, 0, agree), LOOK_BACK, agree);
        return agree;
    }

    /** Returns the samples of which no bar tells. */
    private List<Sample> compare(List<Sample> samples, long lookBack, Map<String, Boolean> agree)
            throws InterruptedException {
        Timeframe timeframe = query.timeframe().filter(own -> !own.isIntraday()).orElse(Timeframe.DAY);
        long back = lookBack + timeframe.minutes() * TimeRange.MINUTE - 1;
        List<Sample> untold = new ArrayList<>();
        for (List<Sample> batch : samples.stream()
                .collect(Collectors.groupingBy(
                        sample -> new Batch(sample.asof, YearMonth.from(Lookups.day(sample.time)))))
                .values()) {
            LongSummaryStatistics times = batch.stream().mapToLong(Sample::time).summaryStatistics();
            Query bars = query.asBars(timeframe)
                    .withSymbols(batch.stream()
                            .map(Sample::symbol)
                            .distinct()
                            .sorted()
                            .toList())
                    .withRange(new TimeRange(times.getMin() - back, times.getMax()));
            Map<String, NavigableMap<Long, Long>> then = opens(bars.withAsof(batch.get(0).asof));
            Map<String, NavigableMap<Long, Long>> now = opens(bars);
            for (Sample sample : batch) {
                Optional<?> earlier = latest(then, sample);
                Optional<?> later = latest(now, sample);
                if (earlier.isPresent() || later.isPresent()) {
                    agree.merge(sample.symbol, earlier.equals(later), Boolean::logicalAnd);
                } else {
                    untold.add(sample);
                }
            }
        }
        return untold;
    }

    /** By symbol and time, the opens of these bars. Two securities do not agree in those, and a forming bar keeps its own. */
    private Map<String, NavigableMap<Long, Long>> opens(Query bars) throws InterruptedException {
        Map<String, NavigableMap<Long, Long>> opens = new HashMap<>();
        alpaca.read(
                bars,
                (rows, row) -> opens.computeIfAbsent(rows.column("symbol").text(row), first -> new TreeMap<>())
                        .put(
                                rows.column("time").number(row) * 1000,
                                rows.column("open").number(row)));
        return opens;
    }

    private static Optional<Map.Entry<Long, Long>> latest(Map<String, NavigableMap<Long, Long>> opens, Sample sample) {
        return Optional.ofNullable(opens.get(sample.symbol)).map(bars -> bars.floorEntry(sample.time));
    }
}
