package io.tickyard.extract.adjust;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.extract.actions.AlpacaLookups;
import io.tickyard.extract.actions.PriceChange;
import io.tickyard.extract.sync.SyncRules;
import io.tickyard.market.Factor;
import io.tickyard.platform.Upstream;
import io.tickyard.simulator.Fault;
import io.tickyard.storage.tables.KeptFile;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import io.tickyard.testing.Tampering;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.iceberg.Table;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Raw bars that are adjusted on the way out, against the simulator's listings and its own adjusted bars. */
class AdjustmentTest extends ServiceTest {
    static LocalDate march(int day) {
        return LocalDate.of(2024, 3, day);
    }

    static TableApi daily(String name, String symbols, String more) {
        TableApi table = new TableApi(API, "adjust_" + name);
        table.write("sync", "bars", TableApi.bars("1Day", symbols, "2024-03-04", "2024-03-15") + more);
        return table;
    }

    private static double number(Map<String, Object> bar, String column) {
        return ((Number) bar.get(column)).doubleValue();
    }

    /** What each day's close has been multiplied by. */
    static double[] factors(TableApi table, String asked) {
        List<Map<String, Object>> raw = table.read("").rows();
        List<Map<String, Object>> adjusted = table.read(asked).rows();
        return IntStream.range(0, raw.size())
                .mapToDouble(i -> number(adjusted.get(i), "close") / number(raw.get(i), "close"))
                .toArray();
    }

    private static List<String> listed(TableApi table) {
        return API.get(table.path() + "/factors").rows().stream()
                .map(row -> row.get("symbol") + " " + row.get("ex_date") + " " + row.get("action"))
                .toList();
    }

    @Test
    void splitsAndDividendsFollowTheUsualRuleAndAreAskedForOnce() {
        ALPACA.listings()
                .dividend("ACME", 0.5, march(6))
                .split("ACME", 1, 10, march(8))
                .split("ACME", 3, 1, march(13));
        TableApi table = daily("usual", "ACME", "");
        List<Map<String, Object>> raw = table.read("").rows();
        double left = 1 - 0.5 / number(raw.get(1), "close");

        Api.Reply both = table.read("adjustment=split,dividend");

        assertThat(both.warningCodes()).isEmpty();
        Map<String, Object> first = both.rows().get(0);
        for (String price : List.of("open", "high", "low", "close", "vwap")) {
            assertThat(number(first, price)).isCloseTo(number(raw.get(0), price) * left * 0.3, within(1e-12));
        }
        assertThat(first)
                .containsEntry("volume", number(raw.get(0), "volume") * 10 / 3)
                .containsEntry("trade_count", raw.get(0).get("trade_count"));
        ALPACA.traffic().clear();
        assertThat(factors(table, "adjustment=split"))
                .containsExactly(new double[] {.3, .3, .3, .3, 3, 3, 3, 1, 1, 1}, within(1e-12));
        assertThat(factors(table, "adjustment=dividend"))
                .containsExactly(new double[] {left, left, 1, 1, 1, 1, 1, 1, 1, 1}, within(1e-12));
        assertThat(API.get(table.path() + "/factors?format=csv").text().lines())
                .containsExactly(
                        "symbol,ex_date,price_factor,volume_factor,action,evidence",
                        "ACME,2024-03-06," + left + ",1.0,cash_dividend,list+adjusted_closes",
                        "ACME,2024-03-08,0.1,10.0,forward_split,list+adjusted_closes+raw_prices",
                        "ACME,2024-03-13,3.0," + 1.0 / 3 + ",reverse_split,list+adjusted_closes+raw_prices");
        assertThat(table.read("adjustment=split&timeframe=1Week").rows().get(0))
                .containsEntry("open", number(raw.get(0), "open") * 3 / 10);
        assertThat(ALPACA.traffic().requests()).isZero();
    }

    @Test
    void asOfAPastDateLaterActionsAreLeftOutAndRowsBeyondThemAreNamed() {
        ALPACA.listings().split("ACME", 1, 2, march(6)).split("ACME", 1, 5, march(13));
        TableApi table = daily("past", "ACME", "");

        assertThat(factors(table, "adjustment=split&adjustedAsOf=2024-03-06"))
                .containsExactly(.5, .5, 1, 1, 1, 1, 1, 1, 1, 1);
        assertThat(table.read("adjustment=split&adjustedAsOf=2024-03-06").warningCodes())
                .containsExactly("ACTIONS_AFTER_ASOF");
        assertThat(table.read("adjustment=split&adjustedAsOf=2024-03-06&end=2024-03-12")
                        .warningCodes())
                .isEmpty();
    }

    /** Each of the two tickers has another holder too, whose split is not this company's. */
    @ParameterizedTest
    @CsvSource({"NEW, 2024-06-03", "OLD, 2024-03-05"})
    void aCompanyGetsTheActionsOfItsOwnNamesAndNoOthers(String symbol, String asof) {
        ALPACA.listings()
                .split("NEW", 1, 7, march(5))
                .rename("NEW", "GONE", march(6))
                .split("OLD", 1, 2, march(7))
                .rename("OLD", "NEW", march(11))
                .list("OLD", march(12))
                .split("NEW", 1, 4, march(13))
                .split("OLD", 1, 11, march(14))
                .split("GONE", 1, 13, march(14));
        TableApi table = daily("renamed_" + symbol.toLowerCase(Locale.ROOT), symbol, ", 'asof': '" + asof + "'");

        assertThat(factors(table, "adjustment=all")).containsExactly(.125, .125, .125, .25, .25, .25, .25, 1, 1, 1);
        assertThat(table.read("adjustment=all").warningCodes()).isEmpty();
    }

    @Test
    void theRowsOfATickerThatWasGivenUpGetTheActionsOfTheLaterName() {
        ALPACA.listings().rename("OLD", "NEW", march(11)).split("NEW", 1, 4, march(13));

        assertThat(factors(daily("given_up", "OLD", ""), "adjustment=split")).containsExactly(.25, .25, .25, .25, .25);
    }

    @Test
    void eachHolderOfATickerHasItsOwnFactors() {
        ALPACA.listings().split("TWO", 1, 2, march(6)).delist("TWO", march(9));
        ALPACA.listings().list("TWO", LocalDate.parse("2024-04-01")).split("TWO", 1, 5, LocalDate.parse("2024-04-03"));
        TableApi table = daily("reused", "TWO", ", 'asof': '2024-03-05'");
        String earlier = API.get(table.path()).json().path("snapshotId").asText();
        table.write("sync", "bars", TableApi.bars("1Day", "TWO", "2024-04-01", "2024-04-04"));

        assertThat(factors(table, "adjustment=split"))
                .containsExactly(new double[] {.5, .5, 1, 1, 1, .2, .2, 1, 1}, within(1e-12));
        assertThat(listed(table)).containsExactly("TWO 2024-03-06 forward_split", "TWO 2024-04-03 forward_split");

        // Each of the two snapshots stores the evidence of its own holders over the other's.
        Map<String, List<Map<String, Object>>> alone = Stream.of(
                        "adjustment=split", "adjustment=split&snapshotId=" + earlier)
                .collect(toMap(asked -> asked, asked -> table.read(asked).rows()));
        assertThat(alone.values().stream().map(List::size)).containsExactlyInAnyOrder(5, 9);
        alone.entrySet().parallelStream()
                .forEach(read -> IntStream.range(0, 15)
                        .forEach(turn ->
                                assertThat(table.read(read.getKey()).rows()).isEqualTo(read.getValue())));
    }

    @AfterEach
    void dropWhatDataKeeps() {
        TableApi.dropThoseOfData(API);
    }

    /** The generated actions of a company are of every type in turn, and some are listed twice. */
    @ParameterizedTest
    @ValueSource(strings = {"split", "dividend", "spin-off", "all"})
    void tenYearsOfActionsGiveAlpacasOwnPricesAndNoDoubt(String adjustment) {
        String asked =
                "/data/bars?symbols=IBM,KO,AAPL&timeframe=1Month&start=2016-01-01&end=2025-12-31&asof=2026-12-01&adjustment="
                        + adjustment;
        Api.Reply own = API.get(asked + "&adjustedBy=tickyard");
        List<Map<String, Object>> alpacas = API.get(asked).rows();

        assertThat(own.warningCodes()).isEmpty();
        assertThat(own.header("Tickyard-Table")).isEqualTo("stocks_bars_1day_sip_raw");
        // The two rules for a dividend differ a little, which adds up over the years.
        List<Map<String, Object>> rows = own.rows();
        assertThat(rows).hasSize(3 * 120).hasSameSizeAs(alpacas);
        IntToDoubleFunction ratio = month -> number(rows.get(month), "close") / number(alpacas.get(month), "close");
        for (int month = 0; month < rows.size(); month++) {
            assertThat(ratio.applyAsDouble(month))
                    .as("%s", rows.get(month))
                    .isCloseTo(month % 120 == 119 ? 1 : ratio.applyAsDouble(month + 1), withinPercentage(0.2));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"20", "2024-0[4-9]|2024-1|202[5-9]|20[3-9]"})
    void anActionBeyondAlpacasDailyClosesIsDoubted(String missing) {
        ALPACA.listings().split("ACME", 1, 2, LocalDate.parse("2024-05-01"));
        TableApi table = new TableApi(API, "adjust_no_closes_" + missing.length());
        table.write("sync", "bars", TableApi.bars("1Hour", "ACME", "2024-03-25", "2024-05-03"));
        Tampering.drop(ALPACA, Tampering.requestsFor("1Day"), missing);

        assertThat(table.read("adjustment=split").header("Tickyard-Warnings"))
                .contains("ADJUSTMENT_DOUBTFUL", "closes could not be read");
        assertThat(table.read("adjustment=split&end=2024-04-30").warningCodes()).isEmpty();
    }

    @Test
    void theFactorsOfManySymbolsAreMadeInTurnsAndOutlastTheProcess() {
        String symbols = IntStream.range(0, 260)
                .mapToObj(i -> "Q" + (char) ('A' + i / 23) + (char) ('A' + i % 23))
                .collect(joining(","));
        ALPACA.settings().clock(Clock.fixed(Instant.parse("2024-04-01T12:00:00Z"), ZoneOffset.UTC));
        String raw = "/data/bars?timeframe=1Day&start=2024-03-04&end=2024-03-05&asof=2024-03-06&symbols=" + symbols;
        String table = API.get(raw).expect(200).header("Tickyard-Table");
        String adjusted = raw + "&adjustment=all&adjustedBy=tickyard&wait=1ms";

        Api.Reply early = API.get(adjusted);

        assertThat(early.problem(503, "STILL_FETCHING")).contains("10 symbols");
        assertThat(early.header("Retry-After")).isEqualTo("2");
        assertThat(API.get(adjusted).rows()).hasSize(2 * 260);
        EvidenceStore reopened = new EvidenceStore();
        Table stored = SERVICE.getBean(Tables.class).load(new TableName(table));
        assertThat(Stream.of(symbols.split(","))
                        .flatMap(symbol -> reopened.of(stored, symbol).get(0).derive().factors().stream()))
                .isNotEmpty()
                .hasSameSizeAs(API.get("/tables/" + table + "/factors").rows());
    }

    @Test
    void withoutAlpacaThereAreNoHalfAdjustedRows() {
        TableApi table = daily("refused", "KO", "");
        ALPACA.faults().always(Fault.reply(403, "{\"message\":\"forbidden\"}"));

        assertThat(table.read("adjustment=split").json().path("code").asText()).startsWith("ALPACA_");
    }

    @Test
    void onALaterDayOnlyTheLatestClosesAreReadUnlessAnOldActionHasChanged() throws InterruptedException {
        ALPACA.listings().dividend("ACME", 0.5, march(6)).split("ACME", 1, 2, LocalDate.parse("2024-09-04"));
        FactorEvidence friday = inquire("2024-08-30", null);
        ALPACA.traffic().clear();

        FactorEvidence later = inquire("2024-09-06", friday);

        assertThat(friday.holdsAt(Instant.parse("2024-09-02T15:00:00Z")))
                .as("Labor Day")
                .isTrue();
        assertThat(friday.holdsAt(Instant.parse("2024-09-03T15:00:00Z"))).isFalse();
        assertThat(ALPACA.traffic().rows()).isLessThan(3 * 20);
        assertThat(later.derive()).isEqualTo(inquire("2024-09-06", null).derive());
        assertThat(later.derive().factors()).hasSize(2);

        ALPACA.listings().dividend("ACME", 0.25, LocalDate.parse("2024-04-02"));
        FactorEvidence.Derived corrected = inquire("2024-09-09", later).derive();
        assertThat(corrected.factors()).hasSize(3);
        assertThat(corrected.doubts()).isEmpty();
    }

    @Test
    void aSplitOfTodayIsHeldAgainstTodaysPricesOnceThereAreAny() throws InterruptedException {
        ALPACA.listings().happened(false).split("ACME", 1, 2, LocalDate.parse("2024-09-04"));
        Instant night = Instant.parse("2024-09-04T06:00:00Z");
        ALPACA.settings().clock(Clock.fixed(night, ZoneOffset.UTC));
        FactorEvidence early = inquire(night, null);

        assertThat(early.derive().factors())
                .singleElement()
                .extracting(Factor::evidence)
                .isEqualTo("list+adjusted_closes");
        assertThat(early.holdsAt(night.plusSeconds(600))).isTrue();
        assertThat(early.holdsAt(night.plusSeconds(1200))).isFalse();

        FactorEvidence open = inquire("2024-09-04", early);
        assertThat(open.derive().factors()).isEmpty();
        assertThat(open.derive().doubts()).hasSize(1);
        assertThat(open.holdsAt(Instant.parse("2024-09-05T01:00:00Z"))).isTrue();
    }

    @Test
    void whatWasLearnedOfAnotherHolderOfTheTickerIsNotCarriedOn() throws InterruptedException {
        ALPACA.listings().announced(false).applied(true).split("ACME", 1, 2, march(6));
        FactorEvidence first = inquire("2024-08-30", null);
        ALPACA.reset();
        ALPACA.listings().list("ACME", march(1));

        assertThat(first.derive().factors()).hasSize(1);
        assertThat(inquire("2024-09-06", first).derive().factors()).isEmpty();
    }

    /** That release took this stock dividend for a split of one into 2.0625. */
    @Test
    void factorsThatAnEarlierReleaseStoredAreMadeAnew() throws IOException {
        ALPACA.listings().stockDividend("ACME", 1.0625, march(6));
        TableApi table = daily("earlier", "ACME", ", 'asof': '2024-03-15'");
        JsonNode stored = new ObjectMapper().readTree("""
                {"ACME": [{"asof": "2024-03-15", "since": [2024, 3, 4], "checkedOn": "%s", "whole": true,
                  "actions": [{"type": "stock_dividend", "date": [2024, 3, 6], "oldShares": 1.0, "newShares": 2.0625, "cash": "NaN"}],
                  "steps": [{"previous": [2024, 3, 5], "date": [2024, 3, 6], "before": 100.0, "after": 48.0,
                    "bySplits": 0.4848, "byAll": 0.4848, "tolerance": 0.0003, "last": false, "adjusted": true}]}]}
                """.formatted(LocalDate.now(ZoneId.of("America/New_York"))));
        Table files = SERVICE.getBean(Tables.class).load(new TableName("adjust_earlier"));
        new KeptFile<>("factors-1-" + Math.floorMod("ACME".hashCode(), 64), new TypeReference<JsonNode>() {})
                .write(files, stored);

        assertThat(new EvidenceStore().of(files, "ACME")).hasSize(1);
        assertThat(factors(table, "adjustment=split")[0]).isCloseTo(1 / 1.0625, within(1e-12));
    }

    private static FactorEvidence inquire(String day, FactorEvidence known) throws InterruptedException {
        Instant now = Instant.parse(day + "T15:00:00Z");
        ALPACA.settings().clock(Clock.fixed(now, ZoneOffset.UTC));
        return inquire(now, known);
    }

    private static FactorEvidence inquire(Instant now, FactorEvidence known) throws InterruptedException {
        AlpacaLookups alpaca = SERVICE.getBean(SyncRules.class)
                .lookups(AlpacaClient.of(SERVICE.getBean(Upstream.class).settings()), new FetchStats(), null)
                .at(now);
        EvidenceReader.StoredSecurity subject =
                new EvidenceReader.StoredSecurity("ACME", "2024-03-15", march(4), march(15), known);
        return new EvidenceReader(alpaca, "sip", Coverage.NONE)
                .about(List.of(subject))
                .get(subject);
    }

    /** A user's figures for TPG: the two rules differ by four cents. */
    @ParameterizedTest
    @CsvSource({"47.29, 0", "47.33, 0", "47.10, 1", "47.94, 1"})
    void alpacasOwnRuleAndRoundingRaiseNoDoubt(double adjusted, int doubts) {
        LocalDate exDate = LocalDate.parse("2026-02-19");
        FactorEvidence.Derived derived = new FactorEvidence(
                        "-",
                        exDate.minusDays(9),
                        exDate.plusDays(1),
                        List.of(new PriceChange("cash_dividend", exDate, Double.NaN, Double.NaN, 0.61)),
                        List.of(new PriceStep(
                                exDate.minusDays(1), exDate, 47.94, 47.1, 44.58, 1, adjusted / 47.94, 1, 3e-4)),
                        true,
                        Instant.EPOCH,
                        List.of(),
                        null)
                .derive();

        assertThat(47.94 * derived.factors().get(0).price()).isCloseTo(47.33, within(1e-9));
        assertThat(derived.doubts()).hasSize(doubts);
    }
}
