package io.tickyard.extract;

import static io.tickyard.testing.Expected.assertSameRows;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.platform.spark.SparkEngine;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.Expected;
import io.tickyard.testing.ServiceTest;
import java.sql.Date;
import java.sql.Timestamp;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What every dataset must do, over HTTP and as a Spark format. */
class DatasetContractTest extends ServiceTest {
    private static final String LAST_DAY = "2024-03-11";

    enum Case {
        STOCKS_BARS(Route.STOCK_BARS, "IBM", "THIN", "ZZNONE"),
        STOCKS_TRADES(Route.STOCK_TRADES, "IBM", "THIN", "ZZNONE"),
        STOCKS_QUOTES(Route.STOCK_QUOTES, "IBM", "THIN", "ZZNONE"),
        OPTIONS_BARS(Route.OPTION_BARS, "AAPL240315C00170000", "IBM240315P00190000", "ZZ240315C00010000"),
        OPTIONS_TRADES(Route.OPTION_TRADES, "AAPL240315C00170000", "IBM240315P00190000", "ZZ240315C00010000"),
        CRYPTO_BARS(Route.CRYPTO_BARS, "BTC/USD", "LTC/USD", "ZZ/USD"),
        CRYPTO_TRADES(Route.CRYPTO_TRADES, "BTC/USD", "LTC/USD", "ZZ/USD"),
        CRYPTO_QUOTES(Route.CRYPTO_QUOTES, "BTC/USD", "LTC/USD", "ZZ/USD"),
        CORPORATE_ACTIONS(Route.CORPORATE_ACTIONS, "IBM", "THIN", "ZZNONE");

        private final Route route;
        private final String busy;
        private final String thin;
        private final String unknown;

        Case(Route route, String busy, String thin, String unknown) {
            this.route = route;
            this.busy = busy;
            this.thin = thin;
            this.unknown = unknown;
        }

        Map<String, String> parameters() {
            return route.dataKey().equals("bars") ? Map.of("timeframe", "1Min") : Map.of();
        }

        /** A weekend with a clock change; or enough years for every type of action. */
        String firstDay() {
            return this == CORPORATE_ACTIONS ? "2020-01-01" : "2024-03-08";
        }

        Api.Job run(String symbols) {
            if (this == CORPORATE_ACTIONS) {
                return API.run(
                        "corporate-actions",
                        "{'symbols': '%s', 'start': '%s', 'end': '%s'}".formatted(symbols, firstDay(), LAST_DAY));
            }
            return API.run(
                    route.dataKey(),
                    "{'assetClass': '%s', 'symbols': '%s', 'start': '%s', 'end': '%s'%s}"
                            .formatted(
                                    name().replaceFirst("_.*", ""),
                                    symbols,
                                    firstDay(),
                                    LAST_DAY,
                                    parameters().isEmpty() ? "" : ", 'timeframe': '1Min'"));
        }

        List<Map<String, Object>> expected() {
            if (this == CORPORATE_ACTIONS) {
                return Expected.actions(ALPACA, List.of(busy, thin), firstDay(), LAST_DAY);
            }
            int trades = route.dataKey().equals("quotes") ? 1500 : 9000;
            ALPACA.settings().tradesPerDay(busy, trades).tradesPerDay(thin, 120);
            return Expected.days(ALPACA, route, parameters(), List.of(busy, thin), firstDay(), LAST_DAY);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aJobHoldsEveryRowOnceAndAccountsForEverySymbol(Case dataset) {
        List<Map<String, Object>> expected = dataset.expected();
        Injection reset = ALPACA.faults().next(1, Fault.connectionReset());

        Api.Job job = dataset.run(String.join(",", dataset.thin, dataset.unknown, dataset.busy, "B@D/X"))
                .succeeded();

        assertSameRows(job.table(), expected);
        assertThat(reset.fired()).isOne();
        assertThat(job.rows()).isEqualTo(expected.size());
        assertThat(job.warningCodes()).containsExactly("SYMBOLS_REJECTED", "SYMBOLS_EMPTY");
        assertThat(job.json().at("/progress/requests").asLong())
                .isEqualTo(ALPACA.traffic().requests());
        JsonNode symbols = job.get("symbols").json().path("symbols");
        assertThat(symbols.findValuesAsText("status"))
                .containsExactlyInAnyOrder("COMPLETE", "COMPLETE", "EMPTY", "REJECTED");
        assertThat(symbols.findValues("rows").stream()
                        .mapToLong(JsonNode::asLong)
                        .sum())
                .isEqualTo(expected.size());
    }

    @ParameterizedTest
    @EnumSource
    void anEmptyResultIsAFileWithTheColumns(Case dataset) {
        Api.Job job = dataset.run(dataset.unknown).succeeded();

        assertThat(job.table()).isEmpty();
        assertThat(DuckDb.query("DESCRIBE FROM '" + job.download("parquet") + "'"))
                .extracting(column -> column.get("column_name"))
                .containsExactlyElementsOf(dataset.expected().get(0).keySet());
    }

    @ParameterizedTest
    @EnumSource
    void theSparkFormatReadsTheSameRows(Case dataset) {
        List<Map<String, Object>> expected = dataset.expected();

        Dataset<Row> frame = SERVICE.getBean(SparkEngine.class)
                .session()
                .read()
                .format("Alpaca_" + dataset.name())
                .options(dataset.parameters())
                .option("symbols", "['%s', '%s']".formatted(dataset.thin, dataset.busy))
                .option("start", dataset.firstDay())
                .option("end", LAST_DAY)
                .option("limit", 500)
                .option("endpoint", ALPACA.url() + "/v2")
                .option("APCA-API-KEY-ID", AlpacaSimulator.KEY_ID)
                .option("APCA-API-SECRET-KEY", AlpacaSimulator.SECRET_KEY)
                .load();
        Dataset<Row> ordered = dataset == Case.CORPORATE_ACTIONS ? frame.orderBy("symbol", "process_date") : frame;

        List<Map<String, Object>> rows = ordered.collectAsList().stream()
                .map(row -> {
                    Map<String, Object> values = new LinkedHashMap<>();
                    for (String name : row.schema().fieldNames()) {
                        values.put(name, asJavaTime(row.getAs(name)));
                    }
                    return values;
                })
                .toList();

        assertSameRows(rows, expected);
    }

    private static Object asJavaTime(Object value) {
        if (value instanceof Date date) {
            return date.toLocalDate();
        }
        return value instanceof Timestamp time ? time.toInstant() : value;
    }
}
