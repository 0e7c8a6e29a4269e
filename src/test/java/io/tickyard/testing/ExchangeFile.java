package io.tickyard.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.SplittableRandom;

/** Files of seeded trades in the classic exchange form: 100 symbols over five days, in no order. */
public final class ExchangeFile {
    private ExchangeFile() {}

    public static Path write(int trades) throws IOException {
        Path file = Scratch.folder("exchange").resolve("trades.csv");
        SplittableRandom random = new SplittableRandom(trades);
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write("#SYMBOL,SYSTEM,MOMENT,ID_DEAL,PRICE_DEAL,VOLUME,OPEN_POS,DIRECTION\n");
            for (int i = 0; i < trades; i++) {
                long clock =
                        random.nextInt(10, 18) * 10_000_000L + random.nextInt(60) * 100_000L + random.nextInt(60_000);
                long moment = (20110110L + random.nextInt(5)) * 1_000_000_000L + clock;
                out.write("SY" + random.nextInt(100) + ",F," + moment + "," + (1_900_000_000_000_000_000L + i) + ","
                        + BigDecimal.valueOf(random.nextInt(10_000, 20_000), 2) + "," + random.nextInt(1, 500)
                        + ",8714,S\n");
            }
        }
        return file;
    }

    /** DuckDB's query for the candles of such a file, with the columns of bars. */
    public static String candles(Path file, int seconds) {
        return """
                SELECT symbol, time_bucket(INTERVAL %d SECOND, moment)::TIMESTAMPTZ AS time,
                       arg_min(price, (moment, id)) AS open, max(price) AS high, min(price) AS low,
                       arg_max(price, (moment, id)) AS close, sum(size)::BIGINT AS volume, count(*) AS trade_count,
                       sum(price * size) / sum(size) AS vwap
                FROM read_csv('%s', header = true, timestampformat = '%%Y%%m%%d%%H%%M%%S%%g', columns = {
                       symbol: 'VARCHAR', system: 'VARCHAR', moment: 'TIMESTAMP', id: 'BIGINT', price: 'DOUBLE',
                       size: 'BIGINT', interest: 'BIGINT', direction: 'VARCHAR'})
                GROUP BY ALL ORDER BY 1, 2""".formatted(seconds, file);
    }

    /** Checks that the rows of two queries or files are the same candles. DuckDB's vwap is a sum of doubles. */
    public static void assertSameCandles(String found, String expected) {
        Map<String, Object> counts =
                DuckDb.query("""
                        SELECT count(*) AS candles, count(*) FILTER (WHERE NOT coalesce(
                            (a.open, a.high, a.low, a.close, a.volume, a.trade_count)
                                = (b.open, b.high, b.low, b.close, b.volume, b.trade_count)
                            AND (abs(a.vwap - b.vwap) < 1e-9 OR (a.vwap IS NULL AND b.vwap IS NULL)), false)) AS different,
                            (SELECT count(*) FROM %2$s) AS expected
                        FROM %1$s a FULL JOIN %2$s b USING (symbol, time)""".formatted(found, expected)).get(0);
        assertThat(counts).containsEntry("different", 0L).containsEntry("candles", counts.get("expected"));
        assertThat((long) counts.get("candles")).isPositive();
    }
}
