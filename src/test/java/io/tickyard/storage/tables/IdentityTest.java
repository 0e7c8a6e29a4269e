package io.tickyard.storage.tables;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.TableApi.bars;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.data.Percentage.withPercentage;

import com.google.common.collect.Maps;
import io.tickyard.simulator.ExpectedRecord;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api.Job;
import io.tickyard.testing.TableApi;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A ticker is not a security. */
class IdentityTest extends NightlySyncs {
    private static final LocalDate MARCH_4 = LocalDate.parse("2024-03-04");
    private static final LocalDate MARCH_11 = LocalDate.parse("2024-03-11");
    private static final LocalDate MARCH_18 = LocalDate.parse("2024-03-18");

    private final LocalDate today = LocalDate.now(NEW_YORK);

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aReusedTickerKeepsTheFirstCompanysRows(boolean announced) {
        ALPACA.listings()
                .announced(announced)
                .rename("REUSE", "AWAY", MARCH_4)
                .rename("OTHER", "REUSE", MARCH_11)
                .announced(true);
        syncOn("2024-02-29", "REUSE");
        ALPACA.listings().split("REUSE", 1, 4, MARCH_18);

        Job after = syncOn("2024-03-28", "REUSE");

        assertThat(after.warningCodes()).contains("SYMBOL_REUSED").doesNotContain("HISTORY_KEPT");
        assertHoldsBothCompanies();
        assertThat(table.coverage().findValuesAsText("asof")).containsExactly("2024-03-01", "2024-03-28", "2024-03-28");
    }

    /** The first keeps the ticker to its last day. The other's days until then are under an alias. */
    private void assertHoldsBothCompanies() {
        assertHolds(
                rows("REUSE", "2024-02-29", "2024-01-01", "2024-03-01"),
                rows("REUSE", "2024-03-28", "2024-03-02", "2024-03-28"),
                named("REUSE-202403", rows("REUSE", "2024-03-28", "2024-01-01", "2024-03-01")));
    }

    private static List<Map<String, Object>> named(String symbol, List<Map<String, Object>> rows) {
        return rows.stream()
                .map(row -> Maps.transformEntries(row, (column, value) -> column.equals("symbol") ? symbol : value))
                .toList();
    }

    @Test
    void eachCompanyOfAReusedTickerFollowsItsOwnSplits() {
        ALPACA.listings().rename("REUSE", "AWAY", MARCH_4).list("REUSE", MARCH_11);
        syncOn("2024-02-29", "REUSE");
        syncOn("2024-03-15", "REUSE");
        ALPACA.listings().split("AWAY", 1, 3, MARCH_18);

        syncOn("2024-03-28", "REUSE");

        assertHolds(
                rows("REUSE", "2024-02-29", "2024-01-01", "2024-03-01"),
                rows("REUSE", "2024-03-28", "2024-03-01", "2024-03-28"));
    }

    /** The list knows the later name only if something has asked for it. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theSecondHolderOfATickerFollowsASplitUnderANameThatAlpacaDoesNotList(boolean nameIsKnown) {
        ALPACA.listings().delist("REUSE", MARCH_4.minusWeeks(3)).list("REUSE", MARCH_4.minusWeeks(2));
        ALPACA.listings().announced(false).rename("REUSE", "LATER", MARCH_4).announced(true);
        evening(MARCH_11);
        sync("REUSE", "-", "2024-03-08");
        if (nameIsKnown) {
            new TableApi(API, table.name() + "_later")
                    .write("sync", "bars", fields("LATER", "2024-03-11", "2024-03-11"));
        }
        ALPACA.listings().split("LATER", 1, 4, MARCH_18);
        evening(MARCH_18.plusDays(1));

        sync("REUSE", "-", "2024-03-08");

        assertHolds(rows("REUSE", "-", "2024-01-01", "2024-03-08"));
    }

    @Test
    void aReverseSplitThatRenamesAdjustsTheRowsAndWarns() {
        ALPACA.listings().split("TINY", 1, 2, LocalDate.parse("2020-01-06"));
        syncOn("2024-02-29", "TINY");
        double before = (Double) table.rows().get(0).get("close");
        ALPACA.listings().reverseSplit("TINY", "BIG", 20, LocalDate.parse("2024-03-01"));

        Job after = syncOn("2024-03-28", "TINY");

        assertThat(after.warningCodes()).containsExactly("SYMBOL_RENAMED");
        assertThat(after.json().at("/warnings/0/message").asText()).startsWith("TINY became BIG on 2024-03-01");
        assertThat((Double) table.rows().get(0).get("close")).isCloseTo(20 * before, withPercentage(0.01));
        assertHolds(rows("TINY", "2024-02-29", "2024-01-01", "2024-02-29"));
    }

    @Test
    void aPinnedSymbolFollowsItsChainOfNames() {
        ALPACA.listings().rename("OLD", "MID", MARCH_4).rename("MID", "NEW", MARCH_11);
        sync("OLD", "2024-01-02", "2024-03-15");
        double before = (Double) table.rows().get(0).get("close");
        ALPACA.listings().split("NEW", 1, 10, MARCH_18);

        Job after = sync("OLD", "2024-01-02", "2024-03-28");

        assertThat(after.warningCodes()).isEmpty();
        assertThat((Double) table.rows().get(0).get("close")).as("to the cent").isEqualTo(Math.rint(before * 10) / 100);
        assertHolds(rows("OLD", "2024-01-02", "2024-01-01", "2024-03-28"));
        assertThat(sync("OLD", "2024-01-02", "2024-03-28").rows()).isZero();
    }

    @Test
    void anActionThatIsListedLateUnderAnEarlierNameIsApplied() {
        adjustment = "all";
        ALPACA.listings().rename("OLD", "NEW", MARCH_4);
        syncOn("2024-03-28", "NEW");
        Object before = table.rows().get(0).get("close");
        ALPACA.listings().dividend("OLD", 1, LocalDate.parse("2024-02-05"));

        syncOn("2024-03-28", "NEW");

        assertThat(table.rows().get(0).get("close")).isNotEqualTo(before);
        assertHolds(rows("NEW", "2024-03-28", "2024-01-01", "2024-03-28"));
    }

    @Test
    void nightAfterNightOneSecurityStaysOneAndSettledHistoryCostsNothing() {
        adjustment = "raw";
        ALPACA.listings().dividend("SAME", 1, MARCH_4);

        for (String night : List.of("2024-02-29", "2024-03-01", "2024-03-03", "2024-03-04", "2024-03-28")) {
            assertThat(syncOn(night, "SAME").warningCodes()).isEmpty();
        }
        sync("SAME", "2024-03-28", "2024-03-28");
        assertThat(ALPACA.traffic().requests()).isZero();
        assertThat(sync("SAME", "2024-03-15", "2024-03-28").rows()).isZero();
        assertThat(ALPACA.traffic().requests()).as("under another asof").isZero();
        assertThat(table.coverage().at("/0/securities")).singleElement().satisfies(security -> {
            assertThat(security.path("asof").asText()).isEqualTo("2024-03-28");
            assertThat(security.path("ranges"))
                    .isEqualTo(table.coverage().at("/0/ranges"))
                    .hasSize(1);
        });
    }

    @Test
    void aRawSyncAndAnAppendAlsoSayThatATickerHasChangedHands() {
        adjustment = "raw";
        ALPACA.listings().rename("GONE", "AWAY", MARCH_4).delist("TWO", MARCH_4).list("TWO", MARCH_11);
        syncOn("2024-02-29", "GONE,TWO");

        assertThat(syncOn("2024-03-15", "GONE").warningCodes()).containsExactly("SYMBOL_RENAMED");
        assertThat(table.write("append", "bars", bars("1Day", "TWO", "2024-03-01", "2024-03-15"))
                        .warningCodes())
                .containsExactly("SYMBOL_REUSED");
    }

    @Test
    void anotherProgramsCommitDoesNotMakeTheTableForgetWhoseRowsItHas() {
        adjustment = "raw";
        ALPACA.listings().rename("REUSE", "AWAY", MARCH_4).rename("OTHER", "REUSE", MARCH_11);
        syncOn("2024-02-29", "REUSE");
        SERVICE.getBean(Tables.class)
                .load(new TableName(table.name()))
                .newAppend()
                .commit();
        assertThat(table.coverage()).isEmpty();

        assertThat(syncOn("2024-03-28", "REUSE").warningCodes()).contains("SYMBOL_REUSED");
        assertHoldsBothCompanies();
    }

    @ParameterizedTest
    @CsvSource({"raw,true,OLD", "split,true,OLD", "raw,false,OLD", "raw,true,NEW"})
    void aTickerGetsItsPastOnTheDayAfterItsRename(String kind, boolean announced, String formerHolder) {
        adjustment = kind;
        ALPACA.listings().announced(announced);
        if (formerHolder.equals("NEW")) {
            ALPACA.listings().delist("NEW", LocalDate.parse("2024-01-04"));
        }
        ALPACA.listings().rename("OLD", "NEW", MARCH_4);
        for (int again = 0; again < 2; again++) {
            assertThat(syncOn("2024-03-04", "NEW").warningCodes()).contains("SYMBOL_RENAMED");
            assertHolds(rows("NEW", "-", "2024-01-01", "2024-03-04"));
        }

        syncOn("2024-03-05", "NEW");

        assertThat(table.rows()).hasSize(formerHolder.equals("NEW") ? 46 : 44);
        assertSameRows(
                table.read("symbols=NEW&asof=2024-03-05&end=2024-03-05").rows(),
                rows("NEW", "2024-03-05", "2024-01-01", "2024-03-05"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"sync", "overwrite"})
    void aPastThatIsWhollyEmptyOnTheDayOfARenameIsFetchedByTheNextSync(String mode) {
        adjustment = "raw";
        ALPACA.listings().rename("OLD", "NEW", MARCH_4);
        evening(MARCH_4);
        table.write(mode, "bars", fields("NEW", "2024-03-04", "2024-02-29"));
        assertThat(table.rows()).isEmpty();

        evening(MARCH_4.plusDays(1));
        sync("NEW", "2024-03-05", "2024-02-29");

        assertHolds(rows("NEW", "2024-03-05", "2024-01-01", "2024-02-29"));
        sync("NEW", "2024-03-05", "2024-02-29");
        assertThat(ALPACA.traffic().requests()).isZero();
    }

    @Test
    void aTickerThatWasFollowedBeforeItsRenameGetsItsPastWithItsFirstRows() {
        adjustment = "raw";
        ALPACA.listings().rename("OLD", "SOON", MARCH_11);
        assertThat(syncOn("2024-03-04", "SOON").warningCodes()).containsExactly("SYMBOLS_EMPTY");

        syncOn("2024-03-18", "SOON");

        assertHolds(rows("SOON", "2024-03-18", "2024-01-01", "2024-03-18"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 20, 35})
    void aRefetchThatIsEmptyOrMuchShorterLeavesTheRowsUntilAlpacaHasThemAgain(int daysLeft) {
        ALPACA.listings().dividend("LOST", 1, MARCH_4).dividend("FINE", 1, MARCH_4);
        syncOn("2024-02-29", "FINE,LOST");
        List<Map<String, Object>> held = rows("LOST", "2024-02-29", "2024-01-01", "2024-02-29");
        ALPACA.listings().split("LOST", 1, 2, MARCH_11).split("FINE", 1, 2, MARCH_11);
        evening(LocalDate.parse("2024-03-28"));
        List<String> whole = records("1Day", "LOST", "2024-03-28");
        ALPACA.recordings()
                .addBars(
                        Route.STOCK_BARS,
                        "1Day",
                        "LOST",
                        daysLeft == 0 ? List.of() : whole.subList(held.size() - daysLeft, whole.size()));

        for (int again = 0; again < 2; again++) {
            Job job = sync("FINE,LOST", "2024-02-29", "2024-03-28");
            assertThat(job.warningCodes()).containsExactly("HISTORY_KEPT");
            assertThat(job.get("symbols").json().at("/symbols/1/reason").asText())
                    .contains("kept");
            assertHolds(
                    rows("FINE", "2024-02-29", "2024-01-01", "2024-03-28"),
                    daysLeft == 0 ? held : halved(held.subList(0, held.size() - daysLeft)),
                    rows("LOST", "2024-02-29", "2024-01-01", "2024-03-28"));
        }
        ALPACA.recordings().clear();

        assertThat(sync("FINE,LOST", "2024-02-29", "2024-03-28").warningCodes()).isEmpty();
        assertHolds(rows("FINE,LOST", "2024-02-29", "2024-01-01", "2024-03-28"));
    }

    @Test
    void aRefetchWithEveryDayButFewRowsIsNotTakenEither() {
        String fields = bars("1Hour", "THIN", "2024-02-01", "2024-02-29") + ", 'adjustment': 'split'";
        ALPACA.listings().dividend("THIN", 1, MARCH_4);
        table.write("sync", "bars", fields);
        List<Map<String, Object>> held = table.rows();
        ALPACA.listings().split("THIN", 1, 2, MARCH_11);
        List<String> whole = records("1Hour", "THIN", "2024-03-28");
        ALPACA.recordings()
                .addBars(
                        Route.STOCK_BARS,
                        "1Hour",
                        "THIN",
                        whole.stream()
                                .filter(bar -> bar.matches(".*T(00|15):00:00Z.*"))
                                .toList());

        assertThat(table.write("sync", "bars", fields).warningCodes()).containsExactly("HISTORY_KEPT");
        assertHolds(halved(held));
    }

    @Test
    void aDayThatAlpacaWithdrawsStays() {
        ALPACA.listings().dividend("LESS", 1, MARCH_4);
        syncOn("2024-02-29", "LESS");
        List<Map<String, Object>> first = table.rows().subList(0, 1);
        ALPACA.listings().split("LESS", 1, 2, MARCH_11);
        evening(MARCH_18);
        List<String> whole = records("1Day", "LESS", "2024-02-29");
        ALPACA.recordings().addBars(Route.STOCK_BARS, "1Day", "LESS", whole.subList(1, whole.size()));

        assertThat(sync("LESS", "2024-02-29", "2024-02-29").warningCodes()).containsExactly("HISTORY_KEPT");
        assertHolds(halved(first), rows("LESS", "2024-02-29", "2024-01-01", "2024-02-29"));
        assertThat(table.rows()).hasSameSizeAs(whole);
    }

    @Test
    void aRawSyncNeedsNoAccessToCorporateActions() {
        Injection refusal = ALPACA.faults()
                .always(
                        Fault.reply(403, "{\"message\":\"forbidden\"}"),
                        request -> request.path().endsWith("corporate-actions"));

        adjustment = "raw";
        ALPACA.listings().rename("OLD", "NEW", MARCH_4);
        syncOn("2024-02-29", "OLD");

        assertThat(syncOn("2024-03-08", "OLD").json().at("/warnings/0/message").asText())
                .startsWith("OLD took another ticker after 2024-03-01");
        assertHolds(rows("OLD", "-", "2024-01-01", "2024-03-08"));
        assertThat(refusal.fired()).isPositive();
    }

    @Test
    void theUnsettledTailIsFetchedAgainAsItsOwnSecurityToo() {
        adjustment = "raw";
        LocalDate yesterday = today.minusDays(1);
        String start = today.minusDays(9).toString();
        ALPACA.settings().neverClosesFrom(today.minusDays(9));
        ALPACA.listings().announced(false).delist("SWAP", today).list("SWAP", today);
        evening(today);
        table.write(
                "sync", "bars", bars("1Day", "SWAP", start, yesterday.toString()) + ", 'asof': '" + yesterday + "'");
        assertThat(table.covered("SWAP", "unsettled")).isNotEmpty();

        Job tonight = table.write("sync", "bars", bars("1Day", "SWAP", start, today.toString()));

        assertThat(tonight.warningCodes()).contains("SYMBOL_REUSED").doesNotContain("HISTORY_KEPT");
        assertHolds(rows("SWAP", "-", start, today.toString()));
    }

    /** The same bars after a split of one share into two. */
    private static List<Map<String, Object>> halved(List<Map<String, Object>> bars) {
        return bars.stream()
                .map(bar -> Maps.transformEntries(bar, (column, value) -> switch (column) {
                    case "open", "high", "low", "close", "vwap" -> (Object) ((Double) value / 2);
                    case "volume" -> (Long) value * 2;
                    default -> value;
                }))
                .toList();
    }

    private List<String> records(String timeframe, String symbol, String end) {
        return ALPACA
                .expected(
                        Route.STOCK_BARS,
                        Map.of("timeframe", timeframe, "adjustment", adjustment),
                        List.of(symbol),
                        Instant.parse("2024-01-01T00:00:00Z"),
                        Instant.parse(end + "T23:00:00Z"))
                .stream()
                .map(ExpectedRecord::json)
                .toList();
    }

    @SafeVarargs
    private void assertHolds(List<Map<String, Object>>... parts) {
        List<Map<String, Object>> expected =
                Stream.of(parts).flatMap(List::stream).toList();
        assertThat(expected).isNotEmpty();
        assertSameRows(table.rows(), expected);
    }
}
