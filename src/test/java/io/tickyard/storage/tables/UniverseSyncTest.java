package io.tickyard.storage.tables;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.market.MarketCalendar;
import io.tickyard.simulator.Route;
import io.tickyard.simulator.data.Security;
import io.tickyard.testing.Api;
import io.tickyard.testing.Api.Job;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.function.Uncheck;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In a table that a universe keeps, a company's day appears once. */
class UniverseSyncTest extends NightlySyncs {
    private static final LocalDate LONG_AGO = LocalDate.parse("2020-01-06");
    private static final LocalDate MARCH_4 = LocalDate.parse("2024-03-04");

    @BeforeEach
    void listOnlyTheTestsCompanies() {
        ALPACA.settings().listedStocks(0);
        ALPACA.listings().dividend("STAY", 0.1, LONG_AGO);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRenamedCompanysDaysStayUnderItsOldTickerAndFollowItsSplits(boolean announced) {
        ALPACA.listings().announced(announced).rename("OLD", "NEW", MARCH_4).announced(true);
        syncUniverseOn("2024-03-01", "active");
        if (announced) {
            syncUniverseOn("2024-03-04", "active");
        }

        assertThat(syncUniverseOn("2024-03-05", "active").warningCodes()).containsExactly("SYMBOL_RENAMED");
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
        LocalDate today = LocalDate.now(NEW_YORK);
        String fields = "'universe': {}, 'timeframe': '1Day', 'start': '" + today.minusDays(28) + "'";
        ALPACA.listings().rename("TAKEN", "LEFT", today.minusDays(7)).rename("TAKER", "TAKEN", today);
        if (syncedBefore) {
            evening(today.minusDays(14));
            table.write("sync", "bars", fields + ", 'end': '%s', 'asof': '%1$s'".formatted(today.minusDays(14)));
            ALPACA.settings().clock(Clock.systemUTC());
        }

        assertThat(table.write("sync", "bars", fields).warningCodes()).contains("SYMBOL_RENAMED");

        String between = "&start=" + today.minusDays(13) + "&end=" + today.minusDays(8);
        assertThat(table.read("symbols=LEFT" + between).rows()).hasSizeGreaterThan(2);
        assertThat(table.read("symbols=TAKEN" + between).rows()).isEmpty();
        assertThat(table.read("symbols=TAKEN" + between).warningCodes())
                .as("those days of its new holder are yet to be fetched")
                .containsExactly("OUTSIDE_COVERAGE");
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

    /** {@code -Dseeds=N} tries more markets. In 5, a company takes its old ticker back. */
    static Stream<Arguments> markets() {
        return IntStream.concat(IntStream.of(5), IntStream.rangeClosed(2, Integer.getInteger("seeds", 2)))
                .distinct()
                .mapToObj(seed -> Arguments.of(seed, seed % 2 == 0 ? "active" : "all"));
    }

    @ParameterizedTest
    @MethodSource("markets")
    void whateverBecomesOfTickersEachDayOfEachCompanyIsOneRow(int seed, String status) {
        adjustment = seed % 4 < 2 ? "split" : "raw";
        Random random = new Random(seed);
        List<String> listed = new ArrayList<>(List.of("TA", "TB", "TC"));
        List<String> free = new ArrayList<>(List.of("TD", "TE", "TF"));
        openMarket(listed, free);
        LocalDate night = LocalDate.parse("2024-01-15");
        syncUniverseOn(night.toString(), status);
        for (int turn = 0; turn < 7; turn++) {
            Collections.shuffle(listed, random);
            Collections.shuffle(free, random);
            String ticker = listed.get(0);
            night = night.plusDays(1);
            switch (random.nextInt(5)) {
                case 0 -> ALPACA.listings().split(ticker, 1, 2, night);
                case 1 -> {
                    night = night.plusDays(random.nextInt(3));
                    ALPACA.listings().delist(ticker, night).list(free.get(0), night);
                    listed.set(0, free.set(0, ticker));
                }
                default -> {
                    night = night.plusDays(random.nextInt(3));
                    ALPACA.listings()
                            .announced(adjustment.equals("split") || random.nextBoolean())
                            .rename(ticker, free.get(0), night)
                            .announced(true);
                    listed.set(0, free.set(0, ticker));
                }
            }
            if (random.nextInt(3) == 0) {
                syncUniverseOn(night.toString(), status);
            }
            night = night.plusDays(1 + random.nextInt(4));

            assertThat(syncUniverseOn(night.toString(), status).warningCodes())
                    .doesNotContain("HISTORY_KEPT", "HISTORY_SHORTENED");

            assertThat(withoutTickers(table.rows()))
                    .as("on %s", night)
                    .containsExactlyInAnyOrderElementsOf(companiesOn(night));
        }
    }

    static IntStream busyMarkets() {
        return IntStream.range(0, Integer.getInteger("seeds", 2));
    }

    @ParameterizedTest
    @MethodSource("busyMarkets")
    void aCompanyThatGoesOnTradingHasEachDayOnceHoweverManyRenamesLieBetweenTwoSyncs(int seed) {
        adjustment = seed % 2 == 0 ? "raw" : "split";
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        List<String> listed = new ArrayList<>(List.of("TA", "TB", "TC"));
        List<String> free = new ArrayList<>(List.of("TD", "TE", "TF", "TG", "TH", "TI"));
        openMarket(listed, free);
        List<LocalDate> days = MARCH_4.datesUntil(MARCH_4.plusWeeks(3))
                .filter(MarketCalendar.RULES::isTradingDay)
                .toList();
        List<String> story = new ArrayList<>();
        syncUniverseOn("2024-03-01", "all");
        for (LocalDate day : days.subList(0, days.size() - 2)) {
            Collections.shuffle(listed, random);
            Collections.shuffle(free, random);
            int event = random.nextInt(6);
            if (event == 0 && free.size() > 1) {
                ALPACA.listings().list(free.get(0), day);
                story.add(day + " " + free.get(0) + " is listed");
                listed.add(free.remove(0));
            } else if (event < 4) {
                ALPACA.listings().rename(listed.get(0), free.get(0), day);
                story.add(day + " " + listed.get(0) + " becomes " + free.get(0));
                listed.set(0, free.set(0, listed.get(0)));
            }
            if (event >= 4 || random.nextInt(4) == 0) {
                story.add(day + " sync");
                syncUniverseOn(day.toString(), "all");
            }
        }
        LocalDate last = days.get(days.size() - 1);

        syncUniverseOn(last.toString(), "all");

        assertThat(withoutTickers(table.rows()))
                .as("after %s", story)
                .containsExactlyInAnyOrderElementsOf(companiesOn(last));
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
        assertThat(table.read("symbols=STAY").rows().get(0).get("close")).isEqualTo(adjusted);
        ageKeptActions(today, today.minusDays(7));
        table.write("sync", "bars", fields);
        assertThat(table.read("symbols=STAY").rows().get(0).get("close")).isNotEqualTo(adjusted);
    }

    private static void openMarket(List<String> listed, List<String> free) {
        listed.forEach(ticker -> ALPACA.listings().dividend(ticker, 0.1, LONG_AGO));
        free.forEach(ticker -> ALPACA.listings().delist(ticker, LONG_AGO));
        ALPACA.recordings().addCorporateActions("cash_mergers", List.of());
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

    /** Each company's rows so far, read under the last ticker that it had. */
    private List<Map<String, Object>> companiesOn(LocalDate night) {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (Security company : ALPACA.listings().securities()) {
            String ticker = company.latestTicker(night).orElseThrow();
            Stream.iterate(night, day -> day.getYear() == 2024, day -> day.minusDays(1))
                    .filter(day -> company.has(ticker, day))
                    .findFirst()
                    .ifPresent(day -> rows.addAll(rows(ticker, day.toString(), "2024-01-01", night.toString())));
        }
        return withoutTickers(rows);
    }

    private static List<Map<String, Object>> withoutTickers(List<Map<String, Object>> rows) {
        List<Map<String, Object>> copies = rows.stream().map(HashMap::new).collect(Collectors.toList());
        copies.forEach(row -> row.remove("symbol"));
        return copies;
    }

    private Job syncUniverseOn(String day, String status) {
        evening(LocalDate.parse(day));
        return table.write("sync", "bars", universe(day, status));
    }

    private String universe(String day, String status) {
        return fields("", day, day).replace("'symbols': ''", "'universe': {'status': '" + status + "'}");
    }
}
