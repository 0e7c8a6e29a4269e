package io.tickyard.storage.tables.coverage;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.tables.RowKind;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From coverage and a time to freshness. In 2024, Good Friday was on March 29. */
class ReachTest {
    private static final ZoneId NEW_YORK = AssetClass.STOCKS.zone();

    /** Times are New York's. A symbol's ranges are of whole days unless they end with a time. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            stocks_bars  | A 03-01/03-27T20:30                   | 03-27T20:31 | 0 | 0
            stocks_bars  | A 03-01/03-27T20:30                   | 03-28T15:59 | 0 | 0
            stocks_bars  | A 03-01/03-27T20:30                   | 03-28T16:00 | 1 | 1
            stocks_bars  | A 03-01/03-28T15:45                   | 03-28T16:00 | 1 | 1
            stocks_bars  | A 03-01/03-28T16:00                   | 04-01T15:59 | 0 | 0
            stocks_bars  | A 03-01/03-26, B 03-01/03-27, C 03-01/03-28 | 03-31T12:00 | 2 | 2
            stocks_bars  | A 03-01/03-28 04-01/04-02             | 04-02T20:00 | 0 | 0
            stocks_bars  | A 03-01/03-27 04-01/04-02             | 04-02T20:00 | 3 | 1
            news         | A 03-01/03-28 04-01/04-02             | 04-02T20:00 | 2 | 1
            news         | A 03-01/03-05, * 03-01/04-02          | 04-02T20:00 | 0 | 0
            crypto_bars  | A 03-01/03-28T20:30                   | 03-29T19:59 | 0 | 0
            crypto_bars  | A 03-01/03-28T20:30 04-01/04-02       | 03-31T20:00 | 3 | 1
            options_bars | A240315C00100000 03-01/03-15, A240419C00100000 03-01/03-27 | 03-28T20:00 | 1 | 1
            options_bars | A240315C00100000 03-01/03-15          | 03-28T20:00 | 0 | 0
            options_bars | A240315C00100000 03-01/03-14          | 03-15T20:00 | 1 | 1
            """)
    void daysAndSymbolsBehind(String dataset, String held, String now, int days, int symbols) {
        Freshness freshness = freshness(dataset, held, Long.MIN_VALUE, now);

        assertThat(List.of(freshness.tradingDaysBehind(), freshness.symbolsBehind()))
                .containsExactly(days, symbols);
    }

    @Test
    void aMemberThatLeftDoesNotCountButOneWithAHoleDoes() {
        String held = "GONE 03-01/03-05, HOLED 03-01/03-26 03-28/03-28, WHOLE 03-01/03-28";

        assertThat(freshness("stocks_bars", held, end("03-28"), "03-28T23:59"))
                .isEqualTo(new Freshness(TimeRange.instant(end("03-26")), 2, 1));
    }

    private static Freshness freshness(String dataset, String held, long universeUntil, String now) {
        SortedMap<String, Coverage.Holding> symbols = new TreeMap<>();
        for (String symbol : held.split(", ", -1)) {
            String[] words = symbol.split(" ", -1);
            Ranges ranges = new Ranges(Stream.of(words)
                    .skip(1)
                    .map(range -> new TimeRange(end(range.substring(0, 5) + "T00:00"), end(range.substring(6))))
                    .toList());
            symbols.put(
                    words[0], new Coverage.Holding(ranges, Ranges.NONE, false, null, List.of(), Map.of(), List.of()));
        }
        CoverageEnds reach = CoverageEnds.of(
                new Coverage(symbols), new RowKind(new TreeMap<>(Map.of("dataset", dataset))), universeUntil);
        return Freshness.of(reach, Dataset.ofLabel(dataset).orElseThrow().assetClass(), TimeRange.instant(end(now)))
                .orElseThrow();
    }

    private static long end(String time) {
        return time.contains("T")
                ? TimeRange.nanos(
                        LocalDateTime.parse("2024-" + time).atZone(NEW_YORK).toInstant())
                : TimeRange.of(LocalDate.parse("2024-" + time), NEW_YORK).end();
    }
}
