package io.tickyard.extract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tickyard.engine.SparkEngine;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.DataFrameReader;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Alpaca refuses a whole request for contracts if one underlying is unknown, or has been renamed. */
class UnknownUnderlyingsTest extends ServiceTest {
    private static final String CONTRACTS =
            "'underlyings': '%s', 'expirationFrom': '2024-03-04', 'expirationTo': '2024-03-08'";
    private static final String CHAIN =
            "'universe': {'underlyings': [%s], 'expirationTo': '2024-03-08', 'strikeTo': 100},"
                    + " 'timeframe': '1Day', 'start': '2024-03-04', 'end': '2024-03-08'";

    @BeforeEach
    void aTickerIsGivenUp() {
        ALPACA.listings().rename("OLD", "NEW", LocalDate.of(2025, 1, 21));
    }

    private static Api.Job contracts(String underlyings) {
        return API.run("option-contracts", "{" + CONTRACTS.formatted(underlyings) + "}");
    }

    private static void assertSetAside(Api.Job job) {
        assertThat(job.warningCodes()).containsExactly("SYMBOLS_REJECTED");
        assertThat(job.json().at("/warnings/0/message").asText()).isEqualTo("Alpaca refused OLD, ZZNONE.");
        assertThat(job.get("symbols").json().path("symbols"))
                .filteredOn(line -> line.path("status").asText().equals("REJECTED"))
                .extracting(line -> line.path("symbol").asText())
                .containsExactly("OLD", "ZZNONE");
    }

    @Test
    void aJobReadsTheOthersAndSetsAllThatAreNamedAsideAtOnce() {
        List<Map<String, Object>> alone = contracts("SPY").succeeded().table();
        ALPACA.traffic().clear();

        Api.Job job = contracts("OLD,SPY,ZZNONE").succeeded();

        assertThat(job.table()).isNotEmpty().isEqualTo(alone);
        assertSetAside(job);
        // A refusal and a page for each status.
        assertThat(ALPACA.traffic().requests()).isEqualTo(4);
    }

    @Test
    void aSyncDoesNotHoldThem() {
        TableApi table = new TableApi(API, "unknown_underlyings");

        assertSetAside(table.write("sync", "option-contracts", CONTRACTS.formatted("OLD,SPY,ZZNONE")));

        assertThat(table.coverage().findValuesAsText("symbol")).containsExactly("SPY");
    }

    @Test
    void aUniverseIsThatOfTheOthers() {
        Api.Job job = API.run("bars", "{" + CHAIN.formatted("'OLD', 'SPY', 'ZZNONE'") + "}")
                .succeeded();

        assertThat(job.table()).hasSize(2 * 5);
        assertSetAside(job);
    }

    @Test
    void withoutAnyOtherAJobFailsAndDoesNotReadTheWholeMarket() {
        assertThat(contracts("OLD,ZZNONE").failedWith("ALL_SYMBOLS_REJECTED")).contains("OLD, ZZNONE");
        assertThat(API.run("bars", "{" + CHAIN.formatted("'OLD', 'ZZNONE'") + "}")
                        .failedWith("ALL_SYMBOLS_REJECTED"))
                .contains("OLD", "ZZNONE");
        assertThat(ALPACA.traffic().log()).isNotEmpty().allMatch(request -> request.status() == 422);
    }

    @Test
    void theStartOfANameInALongRefusalIsNoOtherUnderlying() {
        // Wherever the list of these is cut within a name, that leaves one of the known ones.
        List<String> known = List.of("Z", "ZZ", "ZZA", "ZZAA");
        known.forEach(symbol -> ALPACA.settings().tradesPerDay(symbol, 100));
        String unknown = IntStream.range(0, 100)
                .mapToObj(i -> "ZZAA" + (char) ('A' + i / 10) + (char) ('A' + i % 10))
                .collect(Collectors.joining(","));

        Api.Job job = contracts(unknown + "," + String.join(",", known)).succeeded();

        assertThat(job.table()).extracting(row -> row.get("underlying_symbol")).hasSameElementsAs(known);
    }

    @Test
    void theSparkFormatReadsTheOthersUnlessItAllowsNoLoss() {
        DataFrameReader read = SERVICE.getBean(SparkEngine.class)
                .session()
                .read()
                .format("Alpaca_Option_Contracts")
                .options(Map.of("underlyings", "OLD,SPY,ZZNONE", "start", "2024-03-04", "end", "2024-03-08"))
                .option("endpoint", ALPACA.url().toString())
                .option("trading_endpoint", ALPACA.url().toString())
                .option("APCA-API-KEY-ID", AlpacaSimulator.KEY_ID)
                .option("APCA-API-SECRET-KEY", AlpacaSimulator.SECRET_KEY);

        assertThat(read.load().count()).isPositive().isEqualTo(contracts("SPY").rows());
        assertThatThrownBy(() -> read.option("mode", "FAILFAST").load().count()).hasMessageContaining("[OLD, ZZNONE]");
    }
}
