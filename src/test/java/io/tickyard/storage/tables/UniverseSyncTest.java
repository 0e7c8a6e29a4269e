package io.tickyard.storage.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Api.Job;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.function.Uncheck;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In a table that a universe keeps, a company's day appears once. */
class UniverseSyncTest extends UniverseSyncs {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRenamedCompanysDaysStayUnderItsOldTickerAndFollowItsSplits(boolean announced) {
        ALPACA.listings().announced(announced).rename("OLD", "NEW", MARCH_4).announced(true);
        syncUniverseOn("2024-03-01", "active");
        assertThat(syncUniverseOn(announced ? "2024-03-04" : "2024-03-05", "active")
                        .warningCodes())
                .containsExactly("SYMBOL_RENAMED");
        assertThat(syncUniverseOn("2024-03-06", "active").warningCodes()).isEmpty();
        ALPACA.listings().split("NEW", 1, 4, LocalDate.parse("2024-03-07"));
        assertThat(syncUniverseOn("2024-03-08", "active").warningCodes()).isEmpty();

        List<Map<String, Object>> expected = Stream.of(
                        rows("NEW", "2024-03-08", "2024-03-04", "2024-03-08"),
                        rows("OLD", "2024-03-01", "2024-01-01", "2024-03-01"),
                        rows("STAY", "2024-03-08", "2024-01-01", "2024-03-08"))
                .flatMap(List::stream)
                .toList();
        assertThat(table.rows()).isEqualTo(expected);
        assertThat(table.coverage().at("/0/elsewhere/OLD/0/start").asText()).isEqualTo("2024-01-01T05:00:00Z");
        assertThat(table.read("symbols=NEW&start=2024-02-01").warningCodes()).containsExactly("SYMBOL_RENAMED");
        assertThat(table.read("symbols=NEW,OLD&start=2024-02-01&end=2024-03-01").warningCodes())
                .isEmpty();
        assertThat(sync("NEW", "2024-03-08", "2024-03-08").warningCodes()).containsExactly("SYMBOL_RENAMED");
        assertThat(table.rows()).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"active", "all"})
    void aCompanyRenamedBeforeTheFirstSyncAndAgainAfterItHasEachDayOnce(String status) {
        adjustment = "raw";
        ALPACA.listings().rename("OLD", "MID", LocalDate.parse("2024-02-05")).rename("MID", "NEW", MARCH_4);
        ALPACA.recordings().addCorporateActions("cash_mergers", List.of());
        syncUniverseOn("2024-02-23", status);

        syncUniverseOn("2024-03-08", status);

        assertThat(withoutTickers(table.rows()))
                .containsExactlyInAnyOrderElementsOf(companiesOn(LocalDate.parse("2024-03-08")));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void onItsFirstDayATickerGetsNoDayOfItsEarlierHolder(boolean syncedBefore) {
        openMarket(List.of("TAKEN", "TAKER"), List.of());
        if (syncedBefore) {
            syncUniverseOn("2024-02-16", "active");
        }
        ALPACA.listings().rename("TAKEN", "LEFT", MARCH_4.minusDays(7)).rename("TAKER", "TAKEN", MARCH_4);

        syncUniverseOn("2024-03-04", "active");

        String between = "&start=2024-02-20&end=2024-02-23";
        assertThat(table.read("symbols=LEFT,TAKEN" + between).rows())
                .hasSize(4)
                .extracting(row -> row.get("symbol"))
                .containsOnly(syncedBefore ? "TAKEN" : "LEFT");
        evening(MARCH_4.plusDays(1));
        assertThat(withoutTickers(table.rows())).containsExactlyInAnyOrderElementsOf(companiesOn(MARCH_4));
        syncUniverseOn("2024-03-05", "active");
        assertThat(withoutTickers(table.rows())).containsExactlyInAnyOrderElementsOf(companiesOn(MARCH_4.plusDays(1)));
    }

    @Test
    void aListedRenameLeadsToADeadCompanyThatNeverTradedUnderItsLastTicker() {
        adjustment = "raw";
        ALPACA.recordings().addCorporateActions("cash_mergers", List.of());
        ALPACA.listings().rename("OLD", "OLDQ", MARCH_4.minusDays(2)).delist("OLDQ", MARCH_4);

        assertThat(syncUniverseOn("2024-03-08", "all").warningCodes()).doesNotContain("HISTORY_UNTRACED");

        assertThat(table.read("symbols=OLD").rows())
                .isNotEmpty()
                .isEqualTo(rows("OLD", "2024-03-01", "2024-01-01", "2024-03-01"));
    }

    @Test
    void withoutOneADoubtNamesItUntilItsTickerIsFetchedAgainByName() {
        adjustment = "raw";
        ALPACA.recordings().addCorporateActions("cash_mergers", List.of());
        ALPACA.listings()
                .announced(false)
                .rename("OLD", "OLDQ", MARCH_4.minusDays(2))
                .delist("OLDQ", MARCH_4);

        assertThat(syncUniverseOn("2024-03-08", "all").warningCodes()).contains("HISTORY_UNTRACED");
        syncUniverseOn("2024-03-15", "all");

        assertThat(table.read("end=2024-02-01").warningCodes()).contains("HISTORY_UNTRACED");
        assertThat(API.get(table.path() + "/doubts").rows())
                .extracting("symbol", "code")
                .containsExactly(tuple("OLDQ", "HISTORY_UNTRACED"));
        API.run(
                        "bars",
                        "{'symbols': 'OLDQ', 'timeframe': '1Day', 'start': '2024-01-01', 'end': '2024-03-15', 'output': {'table': '%s', 'mode': 'sync', 'refetch': true}}"
                                .formatted(table.name()))
                .succeeded();
        assertThat(API.get(table.path() + "/doubts").rows()).isEmpty();
    }

    @Test
    void filesThatAreMadeOnTheDayOfARenameHaveTheCompanysWholePast() {
        adjustment = "raw";
        ALPACA.listings().rename("FIRST", "OLD", MARCH_4.minusWeeks(4)).rename("OLD", "NEW", MARCH_4);
        evening(MARCH_4);

        Job job = API.run("bars", "{" + universe("2024-03-04", "active") + "}").succeeded();

        evening(MARCH_4.plusDays(1));
        assertThat(withoutTickers(job.table())).containsExactlyInAnyOrderElementsOf(companiesOn(MARCH_4));
    }

    @Test
    void aCompanyIsFollowedThroughATickerThatNoSyncHasSeen() {
        adjustment = "raw";
        ALPACA.listings()
                .rename("OLD", "MID", MARCH_4)
                .list("OLD", MARCH_4.plusDays(1))
                .rename("MID", "NEW", MARCH_4.plusDays(3));

        for (String night : List.of("2024-03-01", "2024-03-07", "2024-03-08")) {
            syncUniverseOn(night, "active");
        }

        assertThat(table.read("symbols=NEW&end=2024-03-01").rows()).isEmpty();
        assertThat(withoutTickers(table.rows()))
                .containsExactlyInAnyOrderElementsOf(companiesOn(LocalDate.parse("2024-03-08")));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTickersFirstDayStaysItsCompanysWhenAnotherHasTheTickerByTheNextSync(boolean byRename) {
        adjustment = "raw";
        openMarket(List.of("OLD", "OTHER"), List.of());
        syncUniverseOn("2024-03-01", "active");
        ALPACA.listings().rename("OLD", "MID", MARCH_4);
        syncUniverseOn("2024-03-04", "active");
        ALPACA.listings().rename("MID", "NEW", MARCH_4.plusDays(2));
        if (byRename) {
            ALPACA.listings().rename("OTHER", "MID", MARCH_4.plusDays(3));
        } else {
            ALPACA.listings().list("MID", MARCH_4.plusDays(3));
        }

        syncUniverseOn("2024-03-15", "active");

        assertThat(withoutTickers(table.rows()))
                .containsExactlyInAnyOrderElementsOf(companiesOn(LocalDate.parse("2024-03-15")));
    }

    @ParameterizedTest
    @CsvSource({"all, true", "active, true", "all, false"})
    void aTickerThatOneCompanyHadForADayGivesItsNextHolderNoDayTwice(String status, boolean announced) {
        openMarket(List.of("OLD", "OTHER"), List.of());
        syncUniverseOn("2024-03-01", status);
        ALPACA.listings().rename("OLD", "MID", MARCH_4);
        syncUniverseOn("2024-03-04", status);
        ALPACA.listings().delist("MID", MARCH_4.plusDays(1));
        syncUniverseOn("2024-03-15", status);
        ALPACA.listings()
                .announced(announced)
                .rename("OTHER", "MID", MARCH_4.plusDays(16))
                .announced(true);
        syncUniverseOn("2024-03-20", status);

        syncUniverseOn("2024-03-21", status);

        assertThat(withoutTickers(table.rows()))
                .containsExactlyInAnyOrderElementsOf(companiesOn(LocalDate.parse("2024-03-21")));
        List<Map<String, Object>> firstHolders =
                table.read("symbols=MID&end=2024-03-05").rows();
        ALPACA.listings().split("MID", 1, 2, LocalDate.parse("2024-03-25"));
        syncUniverseOn("2024-03-26", status);
        assertThat(table.read("symbols=MID&end=2024-03-05").rows()).hasSize(1).isEqualTo(firstHolders);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 28})
    void aCompanyFirstSyncedOnTheDayOfARenameGetsItsPastWhenItTakesItsTickerBack(int daysUnderIt) {
        adjustment = "raw";
        openMarket(List.of("OLD"), List.of("MID"));
        ALPACA.listings().rename("OLD", "MID", MARCH_4.minusDays(daysUnderIt)).rename("MID", "NEW", MARCH_4);
        syncUniverseOn("2024-03-04", "all");
        ALPACA.listings().rename("NEW", "MID", MARCH_4.plusDays(3));

        syncUniverseOn("2024-03-15", "all");

        assertThat(withoutTickers(table.rows()))
                .containsExactlyInAnyOrderElementsOf(companiesOn(LocalDate.parse("2024-03-15")));
    }

    @Test
    void aSplitDoublesNothingOfACompanyThatHasTakenAnEndedTickerBack() {
        openMarket(List.of("OLD"), List.of("MID"));
        syncUniverseOn("2024-03-01", "all");
        ALPACA.listings().rename("OLD", "MID", MARCH_4).rename("MID", "NEW", MARCH_4.plusDays(2));
        syncUniverseOn("2024-03-06", "all");
        syncUniverseOn("2024-03-18", "all");
        ALPACA.listings().rename("NEW", "MID", MARCH_4.plusDays(21));
        syncUniverseOn("2024-03-27", "all");
        ALPACA.listings().split("MID", 1, 2, LocalDate.parse("2024-04-01"));

        syncUniverseOn("2024-04-02", "all");

        assertThat(withoutTickers(table.rows()))
                .containsExactlyInAnyOrderElementsOf(companiesOn(LocalDate.parse("2024-04-02")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"active", "all"})
    void aPastAsofReadsEachCompanyUnderItsTickerOfThatDay(String status) {
        adjustment = "raw";
        ALPACA.listings()
                .rename("FIRST", "OLD", LocalDate.parse("2024-01-22"))
                .rename("OLD", "MID", LocalDate.parse("2024-02-05"))
                .rename("OTHER", "OLD", LocalDate.parse("2024-02-12"))
                .rename("MID", "NEW", MARCH_4);
        ALPACA.recordings().addCorporateActions("cash_mergers", List.of());
        LocalDate today = LocalDate.parse("2024-03-08");
        evening(today);
        String past = universe("2024-03-08", status).replace("'asof': '2024-03-08'", "'asof': '2024-01-22'");

        Job job = table.write("sync", "bars", past);

        List<Map<String, Object>> expected = rows("OLD,OTHER,STAY", "2024-01-22", "2024-01-01", "2024-03-08");
        assertThat(withoutTickers(expected)).containsExactlyInAnyOrderElementsOf(companiesOn(today));
        assertThat(table.rows()).isEqualTo(expected);
        assertThat(job.warningCodes()).isEmpty();
        assertThat(API.run("bars", "{" + past + "}").table()).isEqualTo(expected);

        syncUniverseOn("2024-03-15", status);
        assertThat(withoutTickers(table.rows()))
                .containsExactlyInAnyOrderElementsOf(companiesOn(LocalDate.parse("2024-03-15")));
    }

    @Test
    void aPastAsofKeepsANewCompanyWhoseTickerAnotherHasPassedThrough() {
        adjustment = "raw";
        ALPACA.listings()
                .rename("OLD", "MID", LocalDate.parse("2024-02-05"))
                .rename("MID", "NEW", LocalDate.parse("2024-02-12"))
                .list("MID", MARCH_4);
        evening(LocalDate.parse("2024-03-08"));

        Job job = API.run("bars", "{" + universe("2024-01-22", "active") + "}").succeeded();

        assertThat(job.get("symbols").json().findValuesAsText("symbol")).containsExactly("MID", "OLD", "STAY");
    }

    @Test
    void aFormerTickerInAlpacasListAddsOnlyTheDaysOfItsOtherCompany() {
        adjustment = "raw";
        ALPACA.listings()
                .announced(false)
                .delist("OLD", LocalDate.parse("2024-01-16"))
                .list("OLD", LocalDate.parse("2024-01-22"))
                .rename("OLD", "NEW", MARCH_4);
        ALPACA.recordings()
                .replaceList(
                        Route.ASSETS,
                        Stream.of("NEW active", "OLD inactive")
                                .map(asset ->
                                        "{\"id\":\"%1$s\",\"class\":\"us_equity\",\"symbol\":\"%1$s\",\"status\":\"%2$s\"}"
                                                .formatted((Object[]) asset.split(" ", -1)))
                                .toList());
        ALPACA.recordings().addCorporateActions("cash_mergers", List.of());

        Job job = syncUniverseOn("2024-03-08", "all");

        List<Map<String, Object>> expected = new ArrayList<>(rows("NEW", "2024-03-08", "2024-01-01", "2024-03-08"));
        expected.addAll(rows("OLD", "-", "2024-01-01", "2024-01-16"));
        assertThat(table.rows()).isEqualTo(expected);
        assertThat(job.warningCodes()).isEmpty();
        assertThat(API.run("bars", "{" + universe("2024-03-08", "all") + "}").table())
                .isEqualTo(expected);
    }

    @Test
    void aNightAsksOnlyForRecentActionsUntilAFullLookIsDue() {
        adjustment = "all";
        ALPACA.settings().listedStocks(600);
        LocalDate today = LocalDate.now(NEW_YORK);
        String fields = "'universe': {}, 'timeframe': '1Month', 'adjustment': 'all', 'start': '" + today.minusYears(1)
                + "', 'end': '" + today.minusMonths(3) + "'";
        table.write("sync", "bars", fields);
        Object before = table.read("symbols=STAY").rows().get(0).get("close");
        ALPACA.listings().dividend("STAY", 1, today.minusDays(20));
        ALPACA.traffic().clear();

        table.write("sync", "bars", fields);

        assertThat(actionsAskedFrom()).containsOnly(today.minusDays(30));
        Object adjusted = table.read("symbols=STAY").rows().get(0).get("close");
        assertThat(adjusted).isNotEqualTo(before);

        ALPACA.listings().dividend("STAY", 1, today.minusDays(60));
        table.write("sync", "bars", fields);
        assertThat(table.read("symbols=STAY").rows().get(0).get("close"))
                .as("the first bar shows one that the look misses")
                .isNotEqualTo(adjusted);

        ALPACA.listings().applied(false).dividend("STAY", 1, today.minusDays(70));
        assertThat(fetchedOfStay(fields)).isZero();
        ageKeptActions(today, today.minusDays(7));
        assertThat(fetchedOfStay(fields))
                .isEqualTo(table.read("symbols=STAY").rows().size());
    }

    /** Others are fetched again too if their ex-date is today. */
    private int fetchedOfStay(String fields) {
        return table.write("sync", "bars", fields)
                .get("symbols?prefix=STAY")
                .json()
                .at("/symbols/0/rows")
                .asInt(-1);
    }

    private void ageKeptActions(LocalDate from, LocalDate to) {
        var stored = SERVICE.getBean(Tables.class).load(new TableName(table.name()));
        String file = stored.location() + "/kept/corporate-actions-1.json.gz";
        Uncheck.run(() -> {
            String text;
            try (var in = new GZIPInputStream(stored.io().newInputFile(file).newStream())) {
                text = Api.JSON.readTree(in).toString();
            }
            try (var out = new GZIPOutputStream(stored.io().newOutputFile(file).createOrOverwrite())) {
                out.write(text.replace(wholeOn(from), wholeOn(to)).getBytes(StandardCharsets.UTF_8));
            }
        });
    }

    private static String wholeOn(LocalDate day) {
        return "\"wholeOn\":[" + day.getYear() + "," + day.getMonthValue() + "," + day.getDayOfMonth() + "]";
    }

    private static List<LocalDate> actionsAskedFrom() {
        return ALPACA.traffic().log().stream()
                .filter(logged -> logged.request().path().equals(Route.CORPORATE_ACTIONS.path()))
                .map(logged -> LocalDate.parse(logged.request().parameters().get("start")))
                .toList();
    }
}
