package io.tickyard.schedules;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.ScheduleApi.RARELY;
import static io.tickyard.testing.ScheduleApi.step;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Hold;
import io.tickyard.simulator.Injection;
import io.tickyard.testing.Api;
import io.tickyard.testing.Receiver;
import io.tickyard.testing.ScheduleApi;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SchedulesTest extends ServiceTest {
    private static final String DAYS = TableApi.bars("1Day", "F,GM", "2024-03-04", "2024-03-08");
    private static final String BARS = step("bars", "{" + DAYS + "}");

    private final String name = "s_" + UUID.randomUUID().toString().substring(0, 8);
    private final ScheduleApi schedule = new ScheduleApi(API, name);
    private final TableApi table = new TableApi(API, name);

    @AfterEach
    void remove() {
        API.delete(schedule.path());
        API.delete(table.path());
        API.delete(table.path() + "_candles");
    }

    private static String secondsFromNow(int seconds) {
        LocalTime time = LocalTime.now(ZoneOffset.UTC).plusSeconds(seconds);
        return time.getSecond() + " " + time.getMinute() + " " + time.getHour() + " * * *";
    }

    @Test
    void aDueTimeSyncsTradesAndThenBuildsCandles() {
        String trades = step(
                "Trades",
                table.body("sync", "'symbols': 'IBM', 'start': '2024-03-05 15:00', 'end': '2024-03-05 15:04:59'"));
        String candles = step(
                "candles",
                "{'source': {'table': '%s'}, 'width': '1m', 'output': {'table': '%<s_candles', 'mode': 'overwrite'}}"
                        .formatted(name));
        String count = step("query", "{'sql': 'SELECT * FROM " + name + "_candles'}");
        String compact = step("maintenance", "{'table': '" + name + "', 'operation': 'compact'}");
        String then = "'then': [" + String.join(",", candles, count, compact) + "]";
        Api.Reply made = schedule.put(RARELY, trades, then).expect(201);
        assertThat(made.header("Location")).isEqualTo(schedule.path());
        assertThat(made.json().path("zone").asText()).isEqualTo("America/New_York");
        assertThat(made.json().path("tables")).extracting(JsonNode::asText).containsExactly(name, name + "_candles");

        JsonNode next = schedule.put(secondsFromNow(3), trades, then, "'zone': 'utc'", "'notify': 'Named'")
                .expect(200)
                .json()
                .path("nextTimes");
        JsonNode run = schedule.until("succeeded");

        assertThat(next).hasSize(5);
        assertThat(run.path("due")).isEqualTo(next.get(0));
        assertThat(run.path("trigger").asText()).isEqualTo("due");
        List<Api.Job> jobs = Lists.reverse(schedule.jobs());
        assertThat(jobs)
                .extracting(job -> job.succeeded().json().path("type").asText())
                .containsExactly("trades", "candles", "query", "maintenance");
        assertThat(run.path("jobs"))
                .extracting(JsonNode::asText)
                .isEqualTo(jobs.stream().map(Api.Job::id).toList());
        assertThat(jobs.get(2).rows()).isPositive().isEqualTo(jobs.get(1).rows());
        assertThat(schedule.describe().path("lastSuccess"))
                .isEqualTo(jobs.get(3).json().path("finishedAt"));
        assertThat(schedule.describe().at("/nextTimes/0")).isEqualTo(next.get(1));
        for (Api.Job job : jobs) {
            assertThat(job.json().path("schedule").asText()).isEqualTo(name);
            assertThat(RECEIVER.awaitPost("named", job.id()).text()).contains("of schedule " + name + " succeeded");
        }
    }

    @Test
    void aCallerCanAskNotToReplaceWhatItHasNotSeen() {
        ScheduleApi onlyNew = new ScheduleApi(API.with("If-None-Match", "*"), name.toUpperCase(Locale.ROOT));
        String made = onlyNew.put(RARELY, BARS).expect(201).header("ETag");
        assertThat(onlyNew.put("@yearly", BARS).problem(412, "PRECONDITION_FAILED"))
                .contains("already a schedule called " + name);
        assertThat(schedule.describe().path("cron").asText()).isEqualTo(RARELY);

        API.post(schedule.path() + "/pause").expect(200);
        assertThat(API.with("If-None-Match", made)
                        .get(schedule.path())
                        .expect(200)
                        .header("ETag"))
                .isEqualTo(made);
        ScheduleApi asMade = new ScheduleApi(API.with("If-Match", made), name);
        String edited = asMade.put("@yearly", BARS).expect(200).header("ETag");
        assertThat(asMade.put(RARELY, BARS).problem(412, "PRECONDITION_FAILED")).contains("has been changed");
        asMade.api().delete(schedule.path()).expect(412);

        ScheduleApi asEdited = new ScheduleApi(API.with("If-Match", edited), name);
        asEdited.api().delete(schedule.path()).expect(204);
        assertThat(asEdited.put(RARELY, BARS).problem(412, "PRECONDITION_FAILED"))
                .contains("deleted");
        API.get(schedule.path()).expect(404);
    }

    @ParameterizedTest
    @ValueSource(strings = {"BTC%2FUSD", "BTC%5CUSD", "50%25", "a%3Bb", "BTC%20USD"})
    void aNameThatCannotStandInAPathIsExplained(String encoded) {
        assertThat(new ScheduleApi(API, encoded).put(RARELY, BARS).problem(400, "INVALID_REQUEST"))
                .contains("letters, digits");
    }

    @Test
    void gaugesSayHowFarATableIsBehindAndWhetherAScheduleKeepsIt() {
        schedule.put(RARELY, step("bars", table.body("sync", DAYS))).expect(201);
        schedule.run();
        schedule.until("succeeded");
        int behind = table.describe().at("/freshness/tradingDaysBehind").asInt();
        assertThat(behind).isGreaterThan(200);

        await().untilAsserted(() -> assertThat(gaugesOfTable())
                .containsExactlyInAnyOrder(
                        "tickyard_table_trading_days_behind{scheduled=\"true\"} " + (double) behind,
                        "tickyard_table_complete_until_timestamp_seconds{scheduled=\"true\"} "
                                + (double) Instant.parse("2024-03-09T04:59:59Z").getEpochSecond()));
        API.post(schedule.path() + "/pause").expect(200);
        await().untilAsserted(() -> assertThat(gaugesOfTable()).hasSize(2).allMatch(line -> line.contains("false")));
        API.delete(table.path());
        await().untilAsserted(() -> assertThat(gaugesOfTable()).isEmpty());
    }

    private List<String> gaugesOfTable() {
        String tag = ",table=\"" + name + "\"";
        return API.get("/actuator/prometheus")
                .text()
                .lines()
                .filter(line -> line.contains("{scheduled=") && line.contains(tag))
                .map(line -> line.replace(tag, ""))
                .toList();
    }

    @Test
    void eachRunResolvesTheRequestAnew() {
        schedule.put(
                        RARELY,
                        step(
                                "bars",
                                "{'symbols': 'BTC/USD', 'assetClass': 'crypto', 'timeframe': '1Hour', 'start': '-3h'}"))
                .expect(201);

        JsonNode first = schedule.run().awaitEnd().succeeded().json().path("request");
        JsonNode second = await().until(
                        () -> schedule.run().awaitEnd().succeeded().json().path("request"),
                        request -> !request.path("start").equals(first.path("start")));

        assertThat(Instant.parse(second.path("end").asText()))
                .isAfter(Instant.parse(first.path("end").asText()));
        assertThat(schedule.describe().at("/job/request/start").asText()).isEqualTo("-3h");
    }

    @Test
    void whileARunIsGoingDueTimesAreSkippedAndTheScheduleGetsOverdue() {
        schedule.put(RARELY, BARS).expect(201);
        try (Hold hold = ALPACA.faults().hold()) {
            schedule.run();
            await().until(() -> hold.waiting() > 0);
            assertThat(API.post(schedule.path() + "/run").problem(409, "WRONG_STATE"))
                    .contains("still going");
            schedule.put(secondsFromNow(2), BARS, "'zone': 'UTC'", "'overdueAfter': '100ms'")
                    .expect(200);

            assertThat(schedule.until("skipped").path("skipped").asInt()).isOne();
            assertThat(RECEIVER.awaitPost("alerts", name).type()).isEqualTo("schedule.overdue");
            assertThat(schedule.describe().path("overdue").asBoolean()).isTrue();
        }

        await().until(() -> schedule.describe().has("lastSuccess"));
        assertThat(schedule.describe().path("overdue").asBoolean()).isFalse();
        assertThat(schedule.runs())
                .extracting(run -> run.path("state").asText())
                .containsExactly("skipped", "succeeded");
        assertThat(schedule.jobs()).hasSize(1);
        assertThat(RECEIVER.posts("alerts", name)).hasSize(1);
    }

    @Test
    void aJobThatFailsUpstreamIsRetried() {
        Injection fault = ALPACA.faults().next(1, Fault.redirect(ALPACA.url()));
        schedule.put(RARELY, step("bars", table.body("sync", DAYS))).expect(201);

        schedule.run();

        assertThat(schedule.until("succeeded").path("attempts").asInt()).isEqualTo(2);
        assertThat(fault.fired()).isOne();
        assertThat(schedule.jobs()).hasSize(1);
        assertSameRows(table.rows(), TableApi.expectedBars(ALPACA, "1Day", "F,GM", "2024-03-04", "2024-03-08"));
    }

    @Test
    void retriesEndAndNoFurtherJobBegins() {
        ALPACA.faults().always(Fault.redirect(ALPACA.url()));
        schedule.put(RARELY, BARS, "'then': [" + BARS + "]").expect(201);

        Api.Job job = schedule.run();
        JsonNode run = schedule.until("failed");

        assertThat(run.path("attempts").asInt()).isEqualTo(3);
        assertThat(run.path("code").asText()).isEqualTo("ALPACA_BAD_REPLY");
        assertThat(schedule.jobs()).hasSize(1);
        assertThat(schedule.describe().has("lastSuccess")).isFalse();
        await().untilAsserted(() -> assertThat(RECEIVER.posts("alerts", job.id()))
                .extracting(Receiver.Post::id)
                .hasSize(3)
                .doesNotHaveDuplicates());
    }

    @Test
    void aUsersMistakeIsNotRetriedAndACancelEndsTheRun() {
        schedule.put(RARELY, BARS, "'then': [" + BARS + "]").expect(201);
        try (Hold hold = ALPACA.faults().hold()) {
            API.post(schedule.run().path() + "/cancel").expect(200);
            assertThat(schedule.until("cancelled").path("jobs")).hasSize(1);
        }
        ALPACA.settings().keys("other", "keys");

        schedule.run();

        assertThat(schedule.until("failed").path("attempts").asInt()).isOne();
    }

    @Test
    void aRequestThatIsRefusedAtItsRunIsReported() {
        table.write("append", "bars", DAYS);
        schedule.put(RARELY, step("import", "{'source': {'table': '" + name + "'}}"))
                .expect(201);
        API.delete(table.path()).expect(204);

        assertThat(API.post(schedule.path() + "/run").problem(404, "NOT_FOUND")).contains(name);

        assertThat(schedule.until("failed").path("jobs")).isEmpty();
        JsonNode notice = RECEIVER.awaitPost("alerts", name).json();
        assertThat(notice.path("type").asText()).isEqualTo("job.failed");
        assertThat(notice.at("/data/error/code").asText()).isEqualTo("NOT_FOUND");
    }

    @Test
    void aPauseLetsDueTimesPassAndTheyAreNotMadeUpFor() {
        schedule.put(RARELY, BARS).expect(201);
        assertThat(API.post(schedule.path() + "/pause").expect(200).json().path("nextTimes"))
                .isEmpty();
        Instant past = Instant.now().plusSeconds(3);
        assertThat(schedule.put(secondsFromNow(2), BARS, "'zone': 'UTC'")
                        .json()
                        .path("paused")
                        .asBoolean())
                .isTrue();
        await().until(() -> Instant.now().isAfter(past));

        JsonNode resumed = API.post(schedule.path() + "/resume").expect(200).json();
        schedule.run().awaitEnd().succeeded();
        schedule.until("succeeded");

        assertThat(Instant.parse(resumed.at("/nextTimes/0").asText())).isAfter(past.plus(Duration.ofHours(23)));
        assertThat(schedule.runs())
                .extracting(run -> run.path("trigger").asText())
                .containsExactly("manual");
        API.delete(schedule.path()).expect(204);
        API.get(schedule.path()).problem(404, "NOT_FOUND");
        assertThat(schedule.jobs()).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'job': BARS}                                                          | cron is missing
            {'cron': '8pm', 'job': BARS}                                           | cron "8pm": use minute
            {CRON, 'zone': 'Eastern', 'job': BARS}                                 | zone "Eastern": use a name such as
            {CRON, 'days': 'weekdays', 'job': BARS}                                | days "weekdays": use one of all, trading
            {CRON, 'notify': ['name'], 'job': BARS}                                | notify "name": did you mean "named"?
            {CRON, 'overdueAfter': 'soon', 'job': BARS}                            | overdueAfter "soon": use a number
            {CRON}                                                                 | job is missing
            {CRON, 'job': {'type': 'bar', 'request': {}}}                          | job.type "bar": did you mean "bars"?
            {CRON, 'job': {'type': 'bars'}}                                        | job.request is missing
            {CRON, 'job': {'type': 'bars', 'request': {'symbol': 'F'}}}            | job.request: unknown field "symbol"
            {CRON, 'job': {'type': 'trades', 'request': {'symbols': 'F'}}}         | job.request: start
            {CRON, 'job': {'type': 'import', 'request': {}}}                       | A schedule cannot upload a file
            {CRON, 'job': {'type': 'import', 'request': {'source': {'table': 'no'}}}} | job.request: No table
            {CRON, 'job': {'type': 'maintenance', 'request': {'operation': 'compact'}}} | job.request: table is missing
            {CRON, 'job': {'type': 'query', 'request': {'sql': 'SELECT 1', 'output': {'table': 'unmade'}}}, 'then': [{'type': 'query', 'request': {'sql': 'TABLE unmade', 'notify': 'x'}}]} | then[0].request: notify "x"
            {CRON, 'job': BARS, 'then': [null]}                                    | then holds a null
            {CRON, 'job': BARS, 'then': [BARS, {'type': 'query', 'request': {'sql': 'DROP TABLE t'}}]} | then[1].request:
            """)
    void aMistakeIsA400ThatNamesItsField(String body, String message) {
        Api.Reply reply = API.put(
                schedule.path(), body.replace("CRON", "'cron': '0 0 * * *'").replace("BARS", BARS));

        assertThat(reply.expect(400).json().path("detail").asText()).contains(message);
        API.get(schedule.path()).expect(404);
    }

    @Test
    void limitsAreStated() {
        assertThat(new ScheduleApi(API, "a.b").put(RARELY, BARS).problem(400, "INVALID_REQUEST"))
                .startsWith("name");
        assertThat(schedule.put(RARELY, BARS, "'then': " + Collections.nCopies(ScheduleSteps.MOST, BARS))
                        .problem(400, "LIMIT_EXCEEDED"))
                .contains("limit is 19");
        List<ScheduleApi> many = IntStream.range(0, Schedules.MOST)
                .mapToObj(number -> new ScheduleApi(API, name + number))
                .toList();
        try {
            many.forEach(one -> one.put(RARELY, BARS).expect(201));

            assertThat(schedule.put(RARELY, BARS).problem(400, "LIMIT_EXCEEDED"))
                    .contains("200 schedules");
            many.get(0).put(RARELY, BARS, "'days': 'trading'").expect(200);
        } finally {
            many.forEach(one -> API.delete(one.path()));
        }
        assertThat(API.get("/actuator/prometheus").text()).doesNotContain("schedule=\"" + name);
    }
}
