package io.tickyard.audit.check;

import static io.tickyard.testing.Tampering.isAt;
import static io.tickyard.testing.Tampering.requestsFor;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.platform.Upstream;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Plan;
import io.tickyard.simulator.ReceivedRequest;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api.Job;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.Tampering;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The check, against a simulator that breaks each assumption in turn. */
class CheckTest extends ServiceTest {
    @BeforeEach
    void renameFacebook() {
        ALPACA.listings()
                .delist("META", LocalDate.parse("2022-01-31"))
                .rename("FB", "META", LocalDate.parse("2022-06-09"));
    }

    @ParameterizedTest
    @EnumSource(Plan.class)
    void allHoldWithinAFreePlansMinute(Plan plan) {
        ALPACA.settings().plan(plan);

        Job job = new Job(API, API.post("/jobs/check?wait=170s").expect(200).json()).succeeded();

        assertThat(job.table()).hasSize(39).allSatisfy(row -> assertThat(row).containsEntry("outcome", "HOLDS"));
        assertThat(job.warningCodes()).isEmpty();
        assertThat(ALPACA.traffic().log())
                .hasSizeLessThanOrEqualTo(64)
                .hasSize(job.json().at("/progress/requests").asInt());
        assertThat(detail(job, "delay")).contains(plan == Plan.FREE ? "free plan" : "up to the present");
    }

    @Test
    void theLatestRowsMustNotBeLeftOutInSilence() throws InterruptedException {
        Instant noon = Instant.parse("2024-03-05T17:00:00Z");
        Tampering.drop(ALPACA, requestsFor(Route.STOCK_BARS), "2024-03-05T(16:5|17:00)");

        assertThat(delayAt(noon).outcome()).isEqualTo(TrialVerdict.TrialOutcome.BROKEN);
        assertThat(delayAt(noon.plusSeconds(600)).outcome()).isEqualTo(TrialVerdict.TrialOutcome.HOLDS);
        assertThat(delayAt(noon.plusSeconds(12 * 3600)).detail()).contains("only in regular hours");
    }

    private static TrialVerdict delayAt(Instant now) throws InterruptedException {
        AlpacaSettings settings = SERVICE.getBean(Upstream.class).settings();
        TrialClient alpaca = new TrialClient(settings, new FetchStats(), Clock.fixed(now, ZoneOffset.UTC));
        return new AccountTrials(alpaca, new TrialQueries(alpaca), settings.credentials()).delay();
    }

    static Stream<Arguments> ofTheAccount() {
        return Stream.of(
                breaks(
                        "trading_keys",
                        () -> ALPACA.faults().always(Fault.reply(401, "{}"), requestsFor(Route.CALENDAR))),
                breaks(
                        "plan",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.reply(200, "{\"bars\":{}}", Map.of("X-RateLimit-Limit", "many")),
                                        request -> request.parameter("start")
                                                .orElse("")
                                                .equals("2024-03-04T05:00:00Z"))),
                breaks(
                        "delay",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.reply(403, "{}"),
                                        request -> request.route().orElseThrow() == Route.STOCK_BARS
                                                && Instant.parse(request.parameters()
                                                                .get("end"))
                                                        .isAfter(Instant.now().minusSeconds(3600)))),
                breaks(
                        "feeds",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.reply(400, "{}"),
                                        request -> request.parameter("feed").equals(Optional.of("boats")))),
                breaks("clock", () -> ALPACA.settings().clock(Clock.offset(Clock.systemUTC(), Duration.ofMinutes(3)))),
                breaks(
                        "calendar",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.rewritingReply(page -> page.replace("13:00", "16:00")),
                                        requestsFor(Route.CALENDAR))));
    }

    static Stream<Arguments> ofRows() {
        return Stream.of(
                breaks(
                        "paging",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.rewritingReply(page -> page.replaceFirst("\\[\\{[^}]*},", "[")),
                                        ReceivedRequest::hasPageToken)),
                breaks(
                        "inclusive_ends",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.reply(200, "{\"bars\":{}}"),
                                        request -> request.parameter("start").equals(request.parameter("end")))),
                breaks(
                        "day_stamps",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.rewritingReply(page -> page.replace("T04:00:00Z", "T05:00:00Z")),
                                        requestsFor("1Day"))),
                breaks(
                        "asof",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.rewritingRequest(parameters -> parameters.put("asof", "-")),
                                        requestsFor("1Day"))),
                breaks(
                        "asof_former_ticker",
                        () -> Tampering.rows(
                                ALPACA,
                                request -> request.parameter("asof").equals(Optional.of("-")),
                                (symbol, bar) -> symbol.equals("FB") ? List.of() : List.of(bar))),
                breaks(
                        "asof_whole_year",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.rewritingRequest(parameters -> parameters.put("asof", "-")),
                                        requestsFor("12Month"))),
                breaks(
                        "unknown_symbol",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.reply(404, "{}"),
                                        request -> request.symbols().contains("ZZZZQ"))),
                breaks(
                        "invalid_symbol",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.reply(400, "{\"message\":\"no\"}"),
                                        request -> request.symbols().contains("BF/B"))),
                breaks(
                        "corporate_actions",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.rewritingRequest(parameters -> parameters.put("start", "2022-01-01")),
                                        requestsFor(Route.CORPORATE_ACTIONS))),
                breaks(
                        "whole_sizes",
                        () -> Tampering.rows(
                                ALPACA,
                                requestsFor(Route.STOCK_TRADES),
                                (symbol, trade) -> List.of(isAt(trade, "2024") ? trade : trade.put("s", 0.5)))),
                breaks(
                        "candles",
                        () -> Tampering.rows(
                                ALPACA,
                                requestsFor("1Min"),
                                (symbol, bar) ->
                                        List.of(bar.put("h", bar.get("h").asDouble() + 0.01)))));
    }

    static Stream<Arguments> ofOddities() {
        return Stream.of(
                breaks("night_stamps", () -> rewrites(asking("feed", "boats"), "T00:00:00Z", "T05:00:00Z")),
                breaks(
                        "night_stamps",
                        () -> Tampering.rows(
                                ALPACA,
                                asking("feed", "boats"),
                                (symbol, bar) -> List.of(bar.put(
                                        "t",
                                        Instant.parse(bar.get("t").asText())
                                                .minus(Duration.ofDays(1))
                                                .toString())))),
                breaks(
                        "unknown_underlying",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.reply(422, "{\"message\":\"bad underlyings\"}"),
                                        requestsFor(Route.OPTION_CONTRACTS))),
                breaks(
                        "void_trades",
                        () -> rewrites(requestsFor(Route.STOCK_TRADES), "\"u\":\"\\w+", "\"u\":\"busted")),
                breaks(
                        "void_trades",
                        () -> ALPACA.recordings()
                                .add(
                                        Route.STOCK_TRADES,
                                        "A",
                                        List.of("{\"t\":\"2022-10-21T20:19:03.752176Z\",\"p\":1,\"s\":1}"))));
    }

    static Stream<Arguments> ofActions() {
        Predicate<ReceivedRequest> actions = requestsFor(Route.CORPORATE_ACTIONS);
        return Stream.of(
                // Each rate says that shares are more than doubled.
                breaks("stock_dividends", () -> rewrites(actions, "\"rate\":[01]\\.", "\"rate\":2.")),
                breaks("capital_gains", () -> rewrites(actions, "_term_rate", "_term")),
                breaks("adjustment_spin_off", () -> means("spin-off", "raw")),
                breaks("adjustment_spin_off", () -> means("spin-off", "all")),
                breaks("adjustment_all", () -> means("all", "split,dividend")),
                breaks(
                        "adjusted_by_one_ratio",
                        () -> Tampering.rows(
                                ALPACA,
                                asking("adjustment", "all"),
                                (symbol, bar) ->
                                        List.of(bar.put("h", bar.get("h").asDouble() + 0.05)))),
                // As if only the actions within the range counted.
                breaks(
                        "adjusted_in_any_range",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.rewritingRequest(parameters -> parameters.put("adjustment", "raw")),
                                        asking("adjustment", "all")
                                                .and(request ->
                                                        request.symbols().size() == 1))));
    }

    private static Predicate<ReceivedRequest> asking(String parameter, String value) {
        return request -> request.parameter(parameter).equals(Optional.of(value));
    }

    private static void rewrites(Predicate<ReceivedRequest> filter, String pattern, String replacement) {
        ALPACA.faults().always(Fault.rewritingReply(page -> page.replaceAll(pattern, replacement)), filter);
    }

    private static void means(String adjustment, String other) {
        ALPACA.faults()
                .always(
                        Fault.rewritingRequest(parameters -> parameters.put("adjustment", other)),
                        asking("adjustment", adjustment));
    }

    static Stream<Arguments> ofCuts() {
        return Stream.of(
                breaks("cut_trades", () -> startsEarlier(requestsFor(Route.STOCK_TRADES), Duration.ofSeconds(1))),
                breaks("cut_quotes", () -> startsEarlier(requestsFor(Route.STOCK_QUOTES), Duration.ofSeconds(1))),
                breaks(
                        "cut_crypto_trades",
                        () -> startsEarlier(requestsFor(Route.CRYPTO_TRADES), Duration.ofMinutes(1))),
                breaks(
                        "cut_option_trades",
                        () -> startsEarlier(requestsFor(Route.OPTION_TRADES), Duration.ofMinutes(20))),
                breaks(
                        "cut_between_bars",
                        () -> ALPACA.faults()
                                .always(
                                        Fault.rewritingRequest(parameters -> parameters.compute(
                                                "end",
                                                (name, end) -> Instant.parse(end)
                                                        .plusNanos(1)
                                                        .toString())),
                                        requestsFor("1Min"))),
                breaks("cut_minute_bars", () -> startsEarlier(requestsFor("1Min"), Duration.ofSeconds(59))),
                breaks(
                        "cut_hour_bars",
                        () -> startsEarlier(
                                requestsFor("1Hour").and(requestsFor(Route.STOCK_BARS)), Duration.ofMinutes(59))),
                breaks("cut_day_bars", () -> startsEarlier(requestsFor("1Day"), Duration.ofHours(23))),
                breaks("cut_week_bars", () -> startsEarlier(requestsFor("1Week"), Duration.ofDays(6))),
                breaks("cut_month_bars", () -> startsEarlier(requestsFor("1Month"), Duration.ofDays(27))),
                breaks("cut_crypto_bars", () -> startsEarlier(requestsFor(Route.CRYPTO_BARS), Duration.ofMinutes(59))),
                breaks("cut_option_bars", () -> startsEarlier(requestsFor(Route.OPTION_BARS), Duration.ofMinutes(59))));
    }

    private static Arguments breaks(String assumption, Runnable how) {
        return Arguments.of(assumption, how);
    }

    /** As an Alpaca would that sends the bar which holds {@code start}, or rounds it down. */
    private static void startsEarlier(Predicate<ReceivedRequest> filter, Duration by) {
        ALPACA.faults()
                .always(
                        Fault.rewritingRequest(parameters -> parameters.compute(
                                "start",
                                (name, start) -> Instant.parse(start).minus(by).toString())),
                        filter);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"ofTheAccount", "ofRows", "ofCuts", "ofOddities", "ofActions"})
    void aBrokenAssumptionIsTheOneThatIsReported(String assumption, Runnable breakage) {
        breakage.run();

        Job job = check();

        assertThat(outcomes(job)).containsEntry(assumption, "BROKEN");
        assertThat(Maps.filterValues(outcomes(job), "BROKEN"::equals)).hasSizeLessThanOrEqualTo(2);
        assertThat(job.json().at("/warnings/0/message").asText()).contains(assumption);
    }

    @Test
    void withRefusedKeysOnlyCryptoIsTried() {
        ALPACA.settings().keys("other", "keys");

        Map<String, String> outcomes = outcomes(check());

        assertThat(outcomes).containsEntry("keys", "BROKEN");
        assertThat(Maps.filterValues(outcomes, "HOLDS"::equals))
                .containsOnlyKeys("clock", "cut_crypto_bars", "cut_crypto_trades");
        assertThat(Maps.filterValues(outcomes, "BROKEN"::equals)).hasSize(1);
    }

    @Test
    void whatCannotBeReadIsNotTriedAndNoKeyIsEchoed() {
        ALPACA.faults()
                .always(
                        Fault.reply(
                                403,
                                "{\"message\":\"not for " + AlpacaSimulator.KEY_ID + ":" + AlpacaSimulator.SECRET_KEY
                                        + "\"}"),
                        requestsFor(Route.OPTION_BARS));

        Job job = check();

        assertThat(outcomes(job)).containsEntry("cut_option_bars", "NOT_TRIED").doesNotContainValue("BROKEN");
        assertThat(job.get("result?format=csv").text())
                .contains("not for [hidden]")
                .doesNotContain(AlpacaSimulator.KEY_ID, AlpacaSimulator.SECRET_KEY);
    }

    @Test
    void shortPagesDoNotRaiseTheRequestsOverTheLimit() {
        ALPACA.faults().every(2, Fault.emptyPage(), request -> request.route().orElseThrow() != Route.CALENDAR);

        assertThat(outcomes(check())).containsValue("NOT_TRIED").doesNotContainValue("BROKEN");
        assertThat(ALPACA.traffic().log()).hasSize(64);
    }

    private static Job check() {
        return API.run("check", "{}").succeeded();
    }

    private static Map<String, String> outcomes(Job job) {
        return job.get("rows?limit=100")
                .json()
                .path("rows")
                .valueStream()
                .collect(Collectors.toMap(
                        row -> row.path("assumption").asText(),
                        row -> row.path("outcome").asText()));
    }

    private static String detail(Job job, String assumption) {
        return job.table().stream()
                .filter(row -> row.get("assumption").equals(assumption))
                .findFirst()
                .orElseThrow()
                .get("detail")
                .toString();
    }
}
