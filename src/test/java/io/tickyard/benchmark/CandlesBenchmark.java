package io.tickyard.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.testing.Api;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.ExchangeFile;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** Candles from up to ten million shuffled trades in a heap of 1 GB, beside DuckDB on the same file. */
class CandlesBenchmark {
    private static final int MOST = 10_000_000;
    private static final int FIVE_MINUTES = 300;

    @Test
    void timeGrowsWithTheInput() throws IOException, SQLException {
        try (AlpacaSimulator alpaca = AlpacaSimulator.start();
                ServiceProcess service =
                        new ServiceProcess(alpaca.url()).jvmFlags("-Xmx1g").start()) {
            Path warmUp = ExchangeFile.write(500_000);
            Multipart.file(warmUp).run(service.api(), "candles").succeeded();
            System.out.println(
                    "| Work | Trades | MB | Rows out | Upload s | Job s | Job s per million | DuckDB s | Job / DuckDB |");
            for (int trades = MOST / 4; trades <= MOST; trades *= 2) {
                Path file = ExchangeFile.write(trades);
                candles(service.api(), file, trades, FIVE_MINUTES);
                if (trades == MOST) {
                    // Nearly a candle for each trade, so that summing within a partition saves nothing.
                    candles(service.api(), file, trades, 1);
                    load(service.api(), file);
                }
                Files.delete(file);
            }
        }
    }

    private static void candles(Api api, Path file, int trades, int seconds) throws IOException, SQLException {
        Path expected = file.resolveSibling("expected.parquet");
        double duckDb = copy(ExchangeFile.candles(file, seconds), expected);
        Api.Job job =
                measure(seconds + " s candles", api, "candles", "{'width': '" + seconds + "s'}", file, trades, duckDb);
        ExchangeFile.assertSameCandles("'" + job.download("parquet") + "'", "'" + expected + "'");
    }

    private static void load(Api api, Path file) throws IOException, SQLException {
        double duckDb = copy("FROM '" + file + "'", file.resolveSibling("expected.parquet"));
        assertThat(measure("Import", api, "import", "{}", file, MOST, duckDb).rows())
                .isEqualTo(MOST);
    }

    private static Api.Job measure(
            String work, Api api, String type, String request, Path file, int trades, double duckDb)
            throws IOException {
        long began = System.nanoTime();
        Api.Job accepted = Multipart.file(file).request(request).submit(api, type);
        double upload = secondsSince(began);
        Api.Job job = accepted.awaitEnd().succeeded();
        double seconds = secondsSince(began) - upload;
        System.out.printf(
                Locale.ROOT,
                "| %s | %,d | %d | %,d | %.1f | %.1f | %.2f | %.1f | %.1f |%n",
                work,
                trades,
                Files.size(file) / 1_000_000,
                job.rows(),
                upload,
                seconds,
                seconds * 1e6 / trades,
                duckDb,
                seconds / duckDb);
        return job;
    }

    /** DuckDB gets all the memory it wants. */
    private static double copy(String query, Path target) throws SQLException {
        try (Connection connection = DuckDb.connect();
                Statement statement = connection.createStatement()) {
            long began = System.nanoTime();
            statement.execute("COPY (" + query + ") TO '" + target + "' (FORMAT parquet, COMPRESSION zstd)");
            return secondsSince(began);
        }
    }

    private static double secondsSince(long began) {
        return (System.nanoTime() - began) / 1e9;
    }
}
