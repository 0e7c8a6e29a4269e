package io.tickyard.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.math.Quantiles;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.testing.Api;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.ExchangeFile;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Candles, an import and a reshaped read in a heap of 1 GB, each beside DuckDB or a plain read in the same run. */
class CandlesBenchmark {
    private static final int RUNS = Integer.getInteger("runs", 3);
    private static final int TRADES_IN_A_FILE = 10_000_000;

    /** As in the docs: a minute has a bar only if some trade may set its price. */
    private static final String BY_ALPACAS_RULES = """
            SELECT symbol, time_bucket(INTERVAL %d SECOND, time) AS time,
                   arg_min(price, (time_ns, id)) FILTER (priced) AS open, max(price) FILTER (priced) AS high,
                   min(price) FILTER (priced) AS low, arg_max(price, (time_ns, id)) FILTER (priced) AS close,
                   sum(size)::BIGINT AS volume, count(*) AS trade_count,
                   sum(price * size) FILTER (priced) / sum(size) FILTER (priced) AS vwap
            FROM (SELECT *, NOT regexp_matches(conditions, '[CHINRUVW7GPZ4]') AND (tape = 'C' OR conditions NOT LIKE '%%B%%') AS priced
                  FROM '%s' WHERE coalesce("update", '') NOT IN ('canceled', 'incorrect') AND NOT regexp_matches(conditions, '[MQ9]'))
            GROUP BY 1, 2 HAVING open IS NOT NULL AND volume > 0 ORDER BY 1, 2""";

    private static final String OF_ALL_TRADES = """
            SELECT symbol, time_bucket(INTERVAL %d SECOND, time) AS time, arg_min(price, (time_ns, id)) AS open,
                   max(price) AS high, min(price) AS low, arg_max(price, (time_ns, id)) AS close,
                   sum(size)::BIGINT AS volume, count(*) AS trade_count, sum(price * size) / nullif(sum(size), 0) AS vwap
            FROM '%s' GROUP BY 1, 2 ORDER BY 1, 2""";

    private static AlpacaSimulator alpaca;
    private static ServiceProcess service;
    private static Api api;
    private final Path expected = Scratch.folder("duckdb").resolve("expected.parquet");

    @BeforeAll
    static void start() {
        alpaca = AlpacaSimulator.start();
        service = new ServiceProcess(alpaca.url())
                .jvmFlags(System.getProperty("flags", "-Xmx1g").split(" "))
                .start();
        api = service.api();
    }

    @AfterAll
    static void stop() {
        service.close();
        alpaca.close();
    }

    @Test
    void fromStoredTrades() {
        String day = "'symbols': 'AAPL,MSFT,NVDA,SPY', 'start': '2024-03-05', 'end': '2024-03-05'";
        Api.Job trades = api.run("trades", "{" + day + "}").succeeded();
        new TableApi(api, "trades").write("sync", "trades", day);
        Path file = trades.download("parquet");
        for (String source : List.of("{'table': 'trades'}", "{'job': '" + trades.id() + "'}")) {
            for (int seconds : List.of(60, 1)) {
                for (boolean all : List.of(false, true)) {
                    String request = "{'source': %s, 'width': '%ds', 'allTrades': %b}".formatted(source, seconds, all);
                    String query = (all ? OF_ALL_TRADES : BY_ALPACAS_RULES).formatted(seconds, file);
                    Api.Job job = compare(
                            "%d s candles of %,d trades, %s".formatted(seconds, trades.rows(), request),
                            3 * RUNS,
                            () -> () -> api.run("candles", request),
                            query);
                    // An id can repeat. DuckDB is not made to pay for the last rule of ties while it is timed.
                    copy(query.replace("(time_ns, id)", "(time_ns, id, file_row_number)")
                            .replace("'" + file + "'", "read_parquet('" + file + "', file_row_number = true)"));
                    ExchangeFile.assertSameCandles("'" + job.download("parquet") + "'", "'" + expected + "'");
                }
            }
        }
    }

    @Test
    void fromAFile() throws IOException {
        Path file = ExchangeFile.write(TRADES_IN_A_FILE);
        // At a second there is nearly a candle for each trade.
        for (int seconds : List.of(300, 1)) {
            Api.Job job = compare(
                    seconds + " s candles of a CSV",
                    RUNS,
                    () -> Multipart.file(file)
                            .request("{'width': '" + seconds + "s'}")
                            .submit(api, "candles")::awaitEnd,
                    ExchangeFile.candles(file, seconds));
            ExchangeFile.assertSameCandles("'" + job.download("parquet") + "'", "'" + expected + "'");
        }
        Api.Job job = compare(
                "Import of a CSV",
                RUNS,
                () -> Multipart.file(file).submit(api, "import")::awaitEnd,
                "FROM '" + file + "'");
        // DuckDB takes the F of the second column for false.
        String digest = "SELECT count(*), sum(hash(a, c, d, e, f, g, h)) FROM '%s' t(a, b, c, d, e, f, g, h)";
        assertThat(DuckDb.query(digest.formatted(job.download("parquet"))))
                .isEqualTo(DuckDb.query(digest.formatted(expected)));
    }

    @Test
    void aReshapedRead() {
        TableApi table = new TableApi(api, "minutes");
        table.write("sync", "bars", TableApi.bars("1Min", "AAPL", "2024-01-01", "2024-12-31"));
        String reshaped = "&session=regular&adjustment=split,dividend&timeframe=30Min";
        assertThat(table.read("symbols=AAPL" + reshaped).rows()).hasSize(249 * 13 + 3 * 7);
        for (String format : List.of("parquet", "arrow")) {
            List<Double> plain = new ArrayList<>();
            List<Double> changed = new ArrayList<>();
            for (int run = 0; run < 60 * RUNS; run++) {
                plain.add(seconds(
                        () -> table.read("symbols=AAPL&format=" + format).expect(200)));
                changed.add(seconds(() ->
                        table.read("symbols=AAPL&format=" + format + reshaped).expect(200)));
            }
            print("A year of minute bars to 30Min, as " + format + ", beside a plain read", changed, plain);
        }
    }

    /** Runs both in turn, once more than it counts. What {@code prepare} does itself, such as an upload, is not timed. */
    private Api.Job compare(String work, int runs, Supplier<Supplier<Api.Job>> prepare, String query) {
        List<Double> own = new ArrayList<>();
        List<Double> duckDb = new ArrayList<>();
        Api.Job[] job = {null};
        for (int run = 0; run <= runs; run++) {
            if (job[0] != null) {
                api.delete(job[0].path());
            }
            duckDb.add(copy(query));
            Supplier<Api.Job> finish = prepare.get();
            own.add(seconds(() -> job[0] = finish.get().succeeded()));
        }
        print(
                work + " (first run " + String.format(Locale.ROOT, "%.2f", own.get(0)) + " s)",
                own.subList(1, own.size()),
                duckDb.subList(1, own.size()));
        return job[0];
    }

    private static void print(String work, List<Double> own, List<Double> other) {
        double median = Quantiles.median().compute(own);
        double others = Quantiles.median().compute(other);
        System.out.printf(
                Locale.ROOT,
                "FIGURE %s: %.3f s against %.3f s, or %.2f times%n",
                work,
                median,
                others,
                median / others);
    }

    /** DuckDB gets all the memory it wants. */
    private double copy(String query) {
        try (Connection connection = DuckDb.connect();
                Statement statement = connection.createStatement()) {
            long began = System.nanoTime();
            statement.execute("COPY (" + query + ") TO '" + expected + "' (FORMAT parquet, COMPRESSION zstd)");
            return (System.nanoTime() - began) / 1e9;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static double seconds(Runnable work) {
        long began = System.nanoTime();
        work.run();
        return (System.nanoTime() - began) / 1e9;
    }
}
