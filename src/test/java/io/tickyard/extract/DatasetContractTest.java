package io.tickyard.extract;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.ExpectedList.unseen;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.engine.SparkEngine;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.Expected;
import io.tickyard.testing.ExpectedList;
import io.tickyard.testing.ServiceTest;
import java.sql.Date;
import java.sql.Timestamp;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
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
        CORPORATE_ACTIONS(Route.CORPORATE_ACTIONS, "IBM", "THIN", "ZZNONE"),
        STOCKS_AUCTIONS(Route.STOCK_AUCTIONS, "IBM", "THIN", "ZZNONE"),
        NEWS(Route.NEWS, "IBM", "KO", "ZZNONE"),
        OPTION_CONTRACTS(Route.OPTION_CONTRACTS, "IBM", "THIN", "BRK.B"),
        ASSETS(Route.ASSETS, "AAPL", "AACO", "ZZNONE"),
        CRYPTO_ASSETS(Route.ASSETS, "BTC/USD", "LTC/USD", "ZZ/USD"),
        CALENDAR(Route.CALENDAR, "", "", "");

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

        /** The request's fields, which are the Spark format's options too. */
        Map<String, String> fields(String symbols) {
            Map<String, String> fields =
                    new HashMap<>(Map.of("symbols", symbols, "start", firstDay(), "end", LAST_DAY));
            if (route.isBars()) {
                fields.put("timeframe", "1Min");
            }
            fields.keySet()
                    .removeAll(
                            route == Route.ASSETS
                                    ? List.of("start", "end")
                                    : this == CALENDAR ? List.of("symbols") : List.of());
            return fields;
        }

        /** A weekend with a clock change; or enough years for every type of action. */
        String firstDay() {
            return this == CORPORATE_ACTIONS ? "2020-01-01" : "2024-03-08";
        }

        Api.Job run(String symbols, Map<String, String> output) {
            Map<String, Object> body = new HashMap<>(fields(symbols));
            var dataset = io.tickyard.market.Dataset.valueOf(name());
            body.putAll(Map.of("assetClass", dataset.assetClass().label(), "output", output));
            return API.run(dataset.kind().label(), Api.JSON.valueToTree(body).toString())
                    .succeeded();
        }

        List<Map<String, Object>> expected() {
            List<String> both = List.of(busy, thin);
            if (this == CORPORATE_ACTIONS) {
                return Expected.actions(ALPACA, both, firstDay(), LAST_DAY);
            } else if (route == Route.ASSETS) {
                return ExpectedList.of(
                                ALPACA,
                                route,
                                Map.of("asset_class", this == ASSETS ? "us_equity" : "crypto"),
                                List.of(),
                                LAST_DAY,
                                LAST_DAY)
                        .stream()
                        .filter(asset -> both.contains(asset.get("symbol")))
                        .toList();
            } else if (route.isFlat()) {
                return ExpectedList.of(
                        ALPACA, route, Map.of(), this == CALENDAR ? List.of() : both, firstDay(), LAST_DAY);
            }
            int trades = route.dataKey().equals("quotes") ? 1500 : 9000;
            ALPACA.settings().tradesPerDay(busy, trades).tradesPerDay(thin, 120);
            return Expected.days(
                    ALPACA, route, route.isBars() ? Map.of("timeframe", "1Min") : Map.of(), both, firstDay(), LAST_DAY);
        }
    }

    @Test
    void everyDatasetHasItsCase() {
        assertThat(Stream.of(Case.values()).map(Case::name))
                .containsExactlyInAnyOrderElementsOf(Stream.of(io.tickyard.market.Dataset.values())
                        .map(Enum::name)
                        .toList());
    }

    /** The series of prices go through the tables' own tests. */
    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = ".*_(BARS|TRADES|QUOTES)")
    void aSyncLeavesEachRowOnceHoweverOftenItCame(Case dataset) {
        List<Map<String, Object>> expected = dataset.expected();
        String table = "contract_" + dataset.name();
        String both = dataset.busy + "," + dataset.thin;
        assertSameRows(unseen(dataset.run(both, Map.of()).table()), expected);
        dataset.run(dataset.thin, Map.of("table", table, "mode", "append"));
        assertThat(dataset.run(both, Map.of("table", table, "mode", "append")).warningCodes())
                .containsExactly("ROWS_OVERLAP");

        Api.Job sync = dataset.run(both, Map.of("table", table, "mode", "sync"));

        assertSameRows(unseen(sync.table()), expected);
        assertSameRows(unseen(API.get("/tables/" + table + "/rows").rows()), expected);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = ".*ASSETS|CALENDAR")
    void aJobHoldsEveryRowOnceAndAccountsForEverySymbol(Case dataset) {
        List<Map<String, Object>> expected = dataset.expected();
        Injection reset = ALPACA.faults().next(1, Fault.connectionReset());

        Api.Job job = dataset.run(String.join(",", dataset.thin, dataset.unknown, dataset.busy, "B@D/X"), Map.of());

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
                .isEqualTo(expected.size()
                        + expected.stream()
                                .map(row -> List.of(
                                        String.valueOf(row.get("symbols")).split(",")))
                                .filter(named -> named.containsAll(List.of(dataset.busy, dataset.thin)))
                                .count());
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "CALENDAR")
    void anEmptyResultIsAFileWithTheColumns(Case dataset) {
        Api.Job job = dataset.run(dataset.unknown, Map.of());

        assertThat(job.table()).isEmpty();
        assertThat(DuckDb.query("DESCRIBE FROM '" + job.download("parquet") + "'"))
                .extracting(column -> column.get("column_name"))
                .filteredOn(name -> !name.toString().endsWith("_seen"))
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
                .options(dataset.fields("['%s', '%s']".formatted(dataset.thin, dataset.busy)))
                .option("limit", 500)
                .option("endpoint", ALPACA.url() + "/v2")
                .option("APCA-API-KEY-ID", AlpacaSimulator.KEY_ID)
                .option("APCA-API-SECRET-KEY", AlpacaSimulator.SECRET_KEY)
                .load();
        Dataset<Row> ordered = switch (dataset) {
            case CORPORATE_ACTIONS -> frame.orderBy("symbol", "process_date");
            case OPTION_CONTRACTS, ASSETS -> frame.orderBy("symbol");
            default -> frame;
        };

        List<Map<String, Object>> rows = ordered.collectAsList().stream()
                .map(row -> {
                    Map<String, Object> values = new LinkedHashMap<>();
                    for (String name : row.schema().fieldNames()) {
                        values.put(name, asJavaTime(row.getAs(name)));
                    }
                    return values;
                })
                .toList();

        assertSameRows(unseen(rows), expected);
    }

    private static Object asJavaTime(Object value) {
        if (value instanceof Date date) {
            return date.toLocalDate();
        }
        return value instanceof Timestamp time ? time.toInstant() : value;
    }
}
