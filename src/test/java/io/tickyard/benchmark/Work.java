package io.tickyard.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.ExpectedRecord;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.DuckDb;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * An extraction of stocks to measure.
 *
 * @param timeframe null for trades
 */
record Work(String name, List<String> symbols, String timeframe, String firstDay, String lastDay) {
    static final Map<String, Integer> TRADES_A_DAY = tradesADay();
    static final Work TICKS = new Work("Ticks", ticksSymbols(), null, "2024-03-04", "2024-03-07");
    static final Work TEN_TIMES_TICKS = new Work("Ten times ticks", ticksSymbols(), null, "2024-03-04", "2024-04-29");
    static final Work MANY_MINUTES =
            new Work("Minute bars, 400 pages", named("BUSY", 17), "1Min", "2024-01-01", "2024-12-31");
    static final Work YEAR_OF_MINUTES =
            new Work("A year of minute bars, 20 symbols", named("BUSY", 20), "1Min", "2024-01-01", "2024-12-31");
    static final Work DAYS =
            new Work("A year of daily bars, 500 symbols", named("S", 500), "1Day", "2024-01-01", "2024-12-31");
    static final Work MINUTES = new Work("Minute bars, 42 symbols", mixed(), "1Min", "2024-01-01", "2024-02-29");
    static final Work HOURS = new Work("Hour bars, 42 symbols", mixed(), "1Hour", "2024-01-01", "2024-02-29");
    static final Work A_MONTH =
            new Work("One symbol, a month of daily bars", List.of("AAPL"), "1Day", "2024-03-01", "2024-03-31");

    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

    /** What the rows must add up to. */
    record Sums(long rows, long shares) {}

    private static Map<String, Integer> tradesADay() {
        Map<String, Integer> trades = new HashMap<>(Map.of("AAPL", 500_000, "IBM", 40_000));
        named("THIN", 30).forEach(symbol -> trades.put(symbol, 300));
        named("BUSY", 20).forEach(symbol -> trades.put(symbol, 400_000));
        return trades;
    }

    private static List<String> ticksSymbols() {
        List<String> symbols = new ArrayList<>(List.of("AAPL", "IBM"));
        symbols.addAll(named("THIN", 30));
        return symbols;
    }

    private static List<String> mixed() {
        List<String> symbols = new ArrayList<>(List.of("AAPL", "IBM"));
        List.of(named("BUSY", 5), named("S", 25), named("THIN", 10)).forEach(symbols::addAll);
        return symbols;
    }

    static List<String> named(String stem, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> count <= 26
                        ? stem + (char) ('A' + i)
                        : stem.substring(0, Math.min(3, stem.length())) + (char) ('A' + i / 26) + (char) ('A' + i % 26))
                .toList();
    }

    String type() {
        return timeframe == null ? "trades" : "bars";
    }

    String body() {
        return "{'symbols': '%s', 'start': '%s', 'end': '%s'%s}"
                .formatted(
                        String.join(",", symbols),
                        firstDay,
                        lastDay,
                        timeframe == null ? "" : ", 'timeframe': '" + timeframe + "'");
    }

    /** The body without its braces. */
    String fields() {
        return body().replaceAll("^\\{|}$", "");
    }

    Instant start() {
        return LocalDate.parse(firstDay).atStartOfDay(NEW_YORK).toInstant();
    }

    Instant end() {
        return LocalDate.parse(lastDay)
                .plusDays(1)
                .atStartOfDay(NEW_YORK)
                .toInstant()
                .minusMillis(1);
    }

    Work in(String otherTimeframe) {
        return new Work(name, symbols, otherTimeframe, firstDay, lastDay);
    }

    /** Every record, straight from a simulator's data. */
    void forEachRecord(Consumer<ExpectedRecord> action) {
        try (AlpacaSimulator data = AlpacaSimulator.start()) {
            TRADES_A_DAY.forEach(data.settings()::tradesPerDay);
            for (String symbol : symbols) {
                data.expected(
                                timeframe == null ? Route.STOCK_TRADES : Route.STOCK_BARS,
                                timeframe == null ? Map.of() : Map.of("timeframe", timeframe),
                                List.of(symbol),
                                start(),
                                end())
                        .forEach(action);
            }
        }
    }

    /** Daily bars give the sums for trades without making the trades. */
    Sums sums() {
        long[] sums = new long[2];
        (timeframe == null ? in("1Day") : this).forEachRecord(record -> {
            var bar = Api.parse(record.json());
            sums[0] += timeframe == null ? bar.get("n").asLong() : 1;
            sums[1] += bar.get("v").asLong();
        });
        return new Sums(sums[0], sums[1]);
    }

    /** Checks a job's download against the sums, and then deletes the job. */
    void check(Api.Job job, Sums expected) {
        var file = job.succeeded().download("parquet");
        Map<String, Object> found = DuckDb.query("SELECT count(*) AS n, sum(%s)::BIGINT AS shares FROM '%s'"
                        .formatted(timeframe == null ? "size" : "volume", file))
                .get(0);
        assertThat(new Sums((Long) found.get("n"), (Long) found.get("shares"))).isEqualTo(expected);
        assertThat(file.toFile().delete()).isTrue();
        job.api().delete(job.path()).expect(204);
    }
}
