package io.tickyard.connector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tickyard.engine.SparkEngine;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Route;
import io.tickyard.testing.ServiceTest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.SparkPlan;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConnectorTest extends ServiceTest {
    private static final SparkSession SPARK =
            SERVICE.getBean(SparkEngine.class).session().newSession();

    @BeforeEach
    void keysInTheSessionAndModestSymbols() {
        SPARK.conf().set("spark.alpaca.api.key", AlpacaSimulator.KEY_ID);
        SPARK.conf().set("spark.alpaca.api.secret", AlpacaSimulator.SECRET_KEY);
        ALPACA.settings().tradesPerDay("AAPL", 3000).tradesPerDay("IBM", 2000);
        ALPACA.recordings()
                .add(
                        Route.STOCK_TRADES,
                        "F",
                        List.of(
                                "{\"t\":\"2024-03-04T14:59:59.999999999Z\",\"p\":1}",
                                "{\"t\":\"2024-03-04T15:00:00Z\",\"p\":2}",
                                "{\"t\":\"2024-03-04T15:00:00.000000999Z\",\"p\":3}",
                                "{\"t\":\"2024-03-04T15:00:00.000001Z\",\"p\":4}"));
    }

    private static DataFrameReader read(String format) {
        return SPARK.read()
                .format(format)
                .options(Map.of("symbols", "AAPL,IBM,F", "start", "2024-03-04", "end", "2024-03-04"))
                .option("endpoint", ALPACA.url().toString());
    }

    private static DataFrameReader trades() {
        return read("Alpaca_Stocks_Trades");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            symbol = 'IBM'                                                | 2000
            symbol = 'ibm'                                                | 0
            symbol IN ('F', 'MSFT') OR symbol LIKE 'I%'                   | 2004
            symbol NOT IN ('AAPL', 'IBM')                                 | 4
            symbol NOT IN ('AAPL', NULL)                                  | 0
            symbol = 'F' AND time = TIMESTAMP '2024-03-04 15:00:00Z'      | 2
            symbol = 'F' AND time > TIMESTAMP '2024-03-04 15:00:00Z'      | 1
            symbol = 'F' AND time >= TIMESTAMP '2024-03-04 15:00:00Z'     | 3
            symbol = 'F' AND time < TIMESTAMP '2024-03-04 15:00:00Z'      | 1
            symbol = 'F' AND time <= TIMESTAMP '2024-03-04 15:00:00Z'     | 3
            symbol = 'F' AND time < TIMESTAMP '9999-01-01'                | 4
            symbol = 'F' OR price < 0                                     | 4
            """)
    void resultsAreEqualWithPushdownOnAndOff(String filter, int count) {
        List<Row> pushed =
                trades().load().where(filter).select("price", "symbol").collectAsList();
        List<Row> plain = trades().option("pushdown", false)
                .load()
                .where(filter)
                .select("price", "symbol")
                .collectAsList();

        assertThat(pushed).hasSize(count).isEqualTo(plain);
    }

    @Test
    void aFilterNarrowsTheRequests() {
        assertThat(trades().load()
                        .where("symbol = 'AAPL' AND time >= '2024-03-04 20:00:00Z'")
                        .count())
                .isPositive();

        assertThat(ALPACA.traffic().log())
                .allMatch(entry -> entry.request().symbols().equals(List.of("AAPL")));
        assertThat(ALPACA.traffic().rows()).isLessThan(1500);
    }

    @Test
    void aLookAtTheFirstRowsCostsAPageOrTwo() {
        ALPACA.settings().tradesPerDay("AAPL", 500_000);

        assertThat(trades().load().where("symbol = 'AAPL'").takeAsList(21)).hasSize(21);
        assertThat(ALPACA.traffic().requests()).isBetween(1L, 2L);
        assertThat(ALPACA.traffic().rows()).isLessThanOrEqualTo(42);

        ALPACA.traffic().clear();
        assertThat(trades().load().where("price > 0").takeAsList(21)).hasSize(21);
        assertThat(ALPACA.traffic().log())
                .filteredOn(entry -> entry.request().path().endsWith("trades"))
                .hasSize(1);
    }

    @Test
    void pageLimitBoundsPartitionsAndDropsNothing() {
        Dataset<Row> rows =
                trades().option("LIMIT", 200).option("Page_Limit", 2).load();

        assertThat(rows.rdd().getNumPartitions()).isGreaterThan(12);
        assertThat(rows.collectAsList()).hasSize(5004).isEqualTo(trades().load().collectAsList());
    }

    @Test
    void sortDescendingReversesEachSymbol() {
        List<Row> ascending = new ArrayList<>(
                trades().option("symbols", "IBM").load().select("time_ns").collectAsList());
        Collections.reverse(ascending);

        assertThat(trades().option("symbols", "IBM")
                        .option("sort", "DESC")
                        .option("limit", 100)
                        .load()
                        .select("time_ns")
                        .collectAsList())
                .isEqualTo(ascending);
    }

    @Test
    void sizeAndTrafficAreReportedToSpark() {
        ALPACA.faults()
                .next(1, Fault.serverError(500), request -> request.path().endsWith("trades"));
        Dataset<Row> rows = trades().option("symbols", "IBM").load();

        rows.collectAsList();

        SparkPlan scan = rows.queryExecution().executedPlan().collectLeaves().head();
        assertThat(scan.metrics().apply("pages").value()).isOne();
        assertThat(scan.metrics().apply("retries").value()).isOne();
        assertThat(scan.metrics().apply("bytes").value()).isGreaterThan(10_000);
        assertThat(rows.queryExecution()
                        .optimizedPlan()
                        .stats()
                        .rowCount()
                        .get()
                        .toLong())
                .isEqualTo(2000);
    }

    @Test
    void theNarrowerOfTwoRelativeBoundsHolds() {
        Dataset<Row> days = SPARK.read()
                .format("Alpaca_Crypto_Bars")
                .options(Map.of(
                        "symbols",
                        "BTC/USD",
                        "timeframe",
                        "1Day",
                        "endpoint",
                        ALPACA.url().toString()))
                .options(Map.of("start", "-1y", "since", "-9d", "end", "-3d"))
                .load();

        assertThat(days.count()).isEqualTo(7);
    }

    @Test
    void theOptionsOfAlpacaPysparkWork() {
        Dataset<Row> options = read("Alpaca_Options_Bars")
                .options(Map.of("symbols", "['AAPL240315C00170000']", "timeframe", "1Day", "feed", "indicative"))
                .options(Map.of("timeout", "7.5", "retries", "3", "rate_limit_delay", "0.01"))
                .load();
        Dataset<Row> actions = SPARK.read()
                .format("Alpaca_Corporate_Actions")
                .options(Map.of(
                        "symbols", "[\"IBM\"]", "ca_types", "dividend", "since", "2024-01-01", "until", "2024-12-31"))
                .option("start", "2020-01-01T00:00:00-05:00")
                .option("endpoint", ALPACA.url() + "/v2/")
                .load();

        assertThat(options.count()).isOne();
        assertThat(actions.selectExpr("year(process_date)", "endswith(ca_type, 'dividend')")
                        .distinct()
                        .collectAsList())
                .extracting(Row::toString)
                .containsExactly("[2024,true]");
    }

    @Test
    void cryptoNeedsNoKeyAndStocksSayWhereTheirsGoes() {
        SPARK.conf().set("spark.alpaca.api.secret", "wrong");
        assertThatThrownBy(() -> trades().load().count()).hasMessageContaining("APCA-API-SECRET-KEY");

        SPARK.conf().unset("spark.alpaca.api.key");
        SPARK.conf().unset("spark.alpaca.api.secret");
        assertThat(read("Alpaca_Crypto_Bars")
                        .option("symbols", "btc-usd")
                        .option("timeframe", "1Hour")
                        .load()
                        .count())
                .isEqualTo(24);
    }

    @Test
    void sparksOwnModeIsHonoured() {
        ALPACA.recordings().add(Route.STOCK_TRADES, "F", List.of("{\"p\":5}"));
        DataFrameReader malformed = trades().option("symbols", "F");

        assertThat(malformed.load().count()).isEqualTo(4);
        assertThat(malformed
                        .option("mode", "permissive")
                        .load()
                        .where("_corrupt_record IS NOT NULL")
                        .count())
                .isOne();
        assertThat(malformed.load().where("time IS NOT NULL").count()).isEqualTo(4);
        assertThatThrownBy(() -> malformed.option("mode", "FAILFAST").load().count())
                .hasMessageContaining("time (t) is missing");
    }

    @Test
    void aMistypedOptionSuggestsTheRightOneAndNoPlanShowsTheKeys() {
        DataFrameReader keyed = trades().option("apca-api-key-id", AlpacaSimulator.KEY_ID)
                .option("APCA-API-SECRET-KEY", AlpacaSimulator.SECRET_KEY);

        assertThat(keyed.load().queryExecution().toString())
                .contains("Alpaca_Stocks_Trades")
                .doesNotContain(AlpacaSimulator.KEY_ID, AlpacaSimulator.SECRET_KEY);
        assertThatThrownBy(() -> keyed.option("APCA-API-SECRET", AlpacaSimulator.SECRET_KEY)
                        .load())
                .hasMessageContaining("unknown option \"APCA-API-SECRET\": did you mean \"APCA-API-SECRET-KEY\"?")
                .hasMessageNotContaining(AlpacaSimulator.SECRET_KEY);
    }
}
