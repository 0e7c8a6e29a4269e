package io.tickyard.storage.tables;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.simulator.Injection;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Expected;
import io.tickyard.testing.TableApi;
import io.tickyard.testing.Tampering;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An audit that repairs must not bring a company's day a second time, under its other ticker. */
class RepairAfterRenameTest extends NightlySyncs {
    private static final LocalDate MARCH_5 = LocalDate.parse("2024-03-05");

    @BeforeEach
    void listOneCompany() {
        ALPACA.settings().listedStocks(0).tradesPerDay("OLD", 300);
        ALPACA.listings().rename("OLD", "NEW", MARCH_5);
        ALPACA.recordings().addCorporateActions("cash_mergers", List.of());
    }

    @ParameterizedTest
    @ValueSource(strings = {"1Day", "1Min"})
    void noAuditAroundTheRenameFindsADayMissing(String timeframe) {
        sync(timeframe, MARCH_5.minusDays(1));
        sync(timeframe, MARCH_5);
        assertThat(repair()).as("on the day of the rename").isEmpty();

        evening(MARCH_5.plusDays(1));
        assertThat(repair())
                .as("once the new ticker has its history, before the sync")
                .isEmpty();
        sync(timeframe, MARCH_5.plusDays(1));
        assertThat(repair()).as("after that sync").isEmpty();

        assertHasEachDayOnce(timeframe, MARCH_5.plusDays(1));
    }

    @Test
    void aLastDayThatTheOldTickerLacksIsRepairedOnce() {
        Tampering.dropDay(ALPACA, Tampering.requestsFor(Route.STOCK_BARS), "2024-03-04");
        for (int night = -1; night <= 2; night++) {
            sync("1Min", MARCH_5.plusDays(night));
        }
        ALPACA.faults().clear();

        assertThat(repair())
                .singleElement()
                .satisfies(finding -> assertThat(finding).containsEntry("outcome", "REPAIRED"));
        assertHasEachDayOnce("1Min", MARCH_5.plusDays(2));
    }

    @Test
    void aCompanyThatTakesItsTickerBackAfterADayHasThatDayOnce() {
        ALPACA.listings().rename("NEW", "OLD", MARCH_5.plusDays(1));

        for (int night = -1; night <= 3; night++) {
            sync("1Day", MARCH_5.plusDays(night));
        }

        assertHasEachDayOnce("1Day", MARCH_5.plusDays(3));
    }

    @Test
    void norDoesARepairDoubleThatDayIfTheCompanyIsThenDelisted() {
        ALPACA.settings().tradesPerDay("HOME", 300);
        ALPACA.listings()
                .delist("AWAY", MARCH_5.minusYears(4))
                .rename("HOME", "AWAY", MARCH_5)
                .rename("AWAY", "HOME", MARCH_5.plusDays(1))
                .delist("HOME", MARCH_5.plusDays(2));
        sync("1Min", MARCH_5.minusDays(1));
        sync("1Min", MARCH_5.plusDays(2));

        assertThat(repair()).isEmpty();

        assertThat(table.read("symbols=HOME,AWAY&start=2024-03-05&end=2024-03-05")
                        .rows())
                .extracting(row -> row.get("symbol"))
                .containsOnly("AWAY");
    }

    @Test
    void anotherProgramsCommitLeavesItKnownUnderWhichTickerADayIs() {
        sync("1Day", MARCH_5.minusDays(1));
        sync("1Day", MARCH_5.plusDays(1));
        SERVICE.getBean(Tables.class)
                .load(new TableName(table.name()))
                .newAppend()
                .commit();
        assertThat(table.coverage()).isEmpty();
        assertThat(table.read("symbols=NEW").warningCodes()).contains("OUTSIDE_COVERAGE");

        ALPACA.listings().rename("NEW", "NEWER", MARCH_5.plusDays(2));
        sync("1Day", MARCH_5.plusDays(2));
        sync("1Day", MARCH_5.plusDays(3));

        assertHasEachDayOnce("1Day", MARCH_5.plusDays(3));
    }

    @Test
    void aRecentDayThatARepairCouldNotGetIsTriedByEachLatestAuditUntilItComes() {
        List<String> days = Expected.lastTradingDays(2);
        Injection leftOut = Tampering.dropDay(ALPACA, Tampering.requestsFor("1Min"), days.get(0));
        table.write("sync", "bars", TableApi.bars("1Min", "F", "-14d", days.get(1)));
        String audit = "{'table': '" + table.name() + "', 'latest': true, 'repair': true}";
        assertThat(API.run("audit", audit).warningCodes()).containsExactly("AUDIT_FINDINGS");
        table.write("sync", "bars", TableApi.bars("1Min", "IBM", days.get(1), days.get(1)));
        assertThat(API.run("audit", audit).warningCodes())
                .as("it speaks up once")
                .isEmpty();

        leftOut.clear();

        assertThat(API.run("audit", audit).table())
                .singleElement()
                .satisfies(finding -> assertThat(finding).containsEntry("outcome", "REPAIRED"));
    }

    private void sync(String timeframe, LocalDate night) {
        evening(night);
        table.write(
                "sync",
                "bars",
                "'universe': {'status': 'all'}, 'timeframe': '%s', 'start': '2024-02-26', 'end': '%s', 'asof': '%2$s'"
                        .formatted(timeframe, night));
    }

    private List<Map<String, Object>> repair() {
        return API.run("audit", "{'table': '" + table.name() + "', 'repair': true}")
                .succeeded()
                .table();
    }

    private void assertHasEachDayOnce(String timeframe, LocalDate night) {
        assertThat(table.read("columns=time").rows().stream()
                        .map(row -> (Instant) row.get("time"))
                        .sorted()
                        .toList())
                .isEqualTo(Expected.days(
                                ALPACA,
                                Route.STOCK_BARS,
                                Map.of("timeframe", timeframe, "asof", "2024-03-01"),
                                List.of("OLD"),
                                "2024-02-26",
                                night.toString())
                        .stream()
                        .map(row -> row.get("time"))
                        .toList());
    }
}
