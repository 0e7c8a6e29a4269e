package io.tickyard.alpaca.planning;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.alpaca.Slice;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Shape;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TimeScale;
import java.time.Instant;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.statistics.Statistics;

class SliceCutterPropertiesTest {
    private static final List<String> TIMEFRAMES =
            List.of("1Min", "7Min", "45Min", "1Hour", "5Hour", "1Day", "1Week", "3Month");
    private static final List<String> NEAR_CLOCK_CHANGES = List.of(
            "2024-03-08T05:00:00Z", "2024-03-10T06:59:59.999999999Z", "2024-11-02T04:00:00Z", "2024-11-03T05:30:00.5Z");

    @Property(seed = "6", tries = 1500)
    void anyPlanCoversEverySymbolsRangeExactlyOnce(
            @ForAll Dataset dataset, @ForAll @IntRange(min = 1, max = 8) int pagesASlice, @ForAll long seed) {
        Random random = new Random(seed);
        Query query = query(dataset, random);
        Map<String, Density> pages = new HashMap<>();

        List<Slice> slices = SliceCutter.cut(
                query,
                symbol -> pages.computeIfAbsent(symbol, any -> density(query, random)),
                pagesASlice,
                1 + random.nextInt(20));

        Statistics.collect(slices.stream().anyMatch(slice -> !slice.range().equals(query.range())));
        Statistics.coverage(cut -> cut.check(true).percentage(share -> share > 30));
        assertThat(slices)
                .extracting(Slice::index)
                .isEqualTo(IntStream.range(0, slices.size()).boxed().toList());
        Map<String, Long> next = new HashMap<>();
        List<String> order = new ArrayList<>();
        for (Slice slice : slices) {
            if (slice.range().start() != query.range().start()) {
                assertIsBoundary(query, slice.range().start());
            }
            for (String symbol : slice.symbols()) {
                assertThat(slice.range().start())
                        .isEqualTo(next.getOrDefault(symbol, query.range().start()));
                next.put(symbol, slice.range().end() + 1);
            }
            if (dataset.shape() == Shape.SERIES) {
                order.addAll(slice.symbols());
                assertThat(slice.symbols())
                        .hasSizeBetween(1, dataset.assetClass().symbolsPerRequest());
                assertThat(slice.symbols().size() == 1 || slice.range().equals(query.range()))
                        .isTrue();
            }
        }
        assertThat(order).isSorted();
        assertThat(next.keySet()).containsExactlyInAnyOrderElementsOf(query.symbols());
        assertThat(next.values()).containsOnly(query.range().end() + 1);
    }

    private static void assertIsBoundary(Query query, long cut) {
        String timeframe = query.parameters()
                .getOrDefault(Parameter.TIMEFRAME, query.dataset().kind().times() == TimeScale.DATES ? "1Day" : "");
        assertThat(timeframe).isNotIn("7Min", "5Hour", "1Week", "3Month");
        if (timeframe.equals("1Day")) {
            assertThat(LocalTime.ofInstant(
                            TimeRange.instant(cut), query.dataset().zone()))
                    .isEqualTo(LocalTime.MIDNIGHT);
        } else if (!timeframe.isEmpty()) {
            assertThat(cut % (Map.of("1Min", 1, "45Min", 45, "1Hour", 60).get(timeframe) * TimeRange.MINUTE))
                    .isZero();
        }
    }

    private static Query query(Dataset dataset, Random random) {
        long start = TimeRange.nanos(Instant.parse(NEAR_CLOCK_CHANGES.get(random.nextInt(4))));
        long length = List.of(
                        0L,
                        1L,
                        TimeRange.MINUTE,
                        3 * TimeRange.DAY,
                        5 * TimeRange.DAY - 1,
                        random.nextLong(10 * TimeRange.DAY),
                        random.nextLong(400 * TimeRange.DAY))
                .get(random.nextInt(7));
        int symbols =
                dataset.assetClass() == AssetClass.OPTIONS && random.nextInt(5) == 0 ? 250 : 1 + random.nextInt(8);
        return new Query(
                dataset,
                IntStream.range(0, symbols).mapToObj(i -> "S" + i).sorted().toList(),
                new TimeRange(start, start + length),
                dataset.kind() == RecordKind.BARS
                        ? Map.of(Parameter.TIMEFRAME, TIMEFRAMES.get(random.nextInt(8)))
                        : Map.of(),
                ReadMode.DROPMALFORMED);
    }

    /** Anything from nothing to bursts of many pages in a second, with no regard for the range. */
    private static Density density(Query query, Random random) {
        List<Density.Portion> spans = new ArrayList<>();
        long at = query.range().start() - random.nextLong(TimeRange.MINUTE);
        for (int i = query.symbols().size() > 8 && random.nextInt(200) > 0 ? 0 : random.nextInt(6); i > 0; i--) {
            long until = at + 1 + random.nextLong(random.nextBoolean() ? TimeRange.MINUTE : 4 * TimeRange.DAY);
            spans.add(new Density.Portion(at, until, Math.pow(10, random.nextDouble(-2, 1.8))));
            at = until + (random.nextBoolean() ? 0 : random.nextLong(TimeRange.DAY));
        }
        return new Density(RoughCalendar.ofTrades(query.dataset().assetClass()), spans);
    }
}
