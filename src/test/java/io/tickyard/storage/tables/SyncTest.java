package io.tickyard.storage.tables;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.TableApi.bars;
import static io.tickyard.testing.TableApi.expectedBars;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.data.Percentage.withPercentage;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Hold;
import io.tickyard.simulator.LoggedRequest;
import io.tickyard.simulator.ReceivedRequest;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api.Job;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import io.tickyard.testing.Tampering;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A sync leaves each row once, and asks Alpaca only for what the table lacks. */
class SyncTest extends ServiceTest {
    private static final String BOTH = "AAPL,MSFT";
    private static final String JANUARY = "2024-01-01T05:00:00Z/2024-02-01T04:59:59.999999999Z";
    private static final String FEBRUARY = "2024-02-01T05:00:00Z/2024-03-01T04:59:59.999999999Z";
    private static final String MARCH = "2024-03-01T05:00:00Z/2024-04-01T03:59:59.999999999Z";
    private static final String QUARTER = "2024-01-01T05:00:00Z/2024-04-01T03:59:59.999999999Z";
    private static final String ALL_OF_FEBRUARY = bars("1Day", BOTH, "2024-02-01", "2024-02-29");
    private static final String ALL_OF_THE_QUARTER = bars("1Day", BOTH, "2024-01-01", "2024-03-31");

    @Test
    void februaryThenJanuaryToMarchFetchesOnlyJanuaryAndMarch() {
        TableApi table = new TableApi(API, "quarter");
        long february = sync(table, ALL_OF_FEBRUARY).rows();
        assertThat(table.covered("aapl", "ranges")).containsExactly(FEBRUARY);
        int all = quarter().size();
        assertThat(dryRun(table, ALL_OF_THE_QUARTER).path("rows").asDouble())
                .isCloseTo((double) all - february, withPercentage(15));

        Job rest = sync(table, ALL_OF_THE_QUARTER);

        assertThat(askedRanges()).containsExactlyInAnyOrder(JANUARY, MARCH);
        assertThat(rest.rows()).isEqualTo(all - february);
        assertSameRows(table.rows(), quarter());
        assertThat(table.covered("MSFT", "ranges")).containsExactly(QUARTER);

        Job again = sync(table, ALL_OF_THE_QUARTER);
        assertThat(dryRun(table, ALL_OF_THE_QUARTER).path("requests").asLong()).isZero();
        assertThat(ALPACA.traffic().requests()).isZero();
        assertThat(again.rows()).isZero();
        assertThat(again.warningCodes()).isEmpty();
        assertThat(again.json().at("/result/snapshotId")).isEqualTo(rest.json().at("/result/snapshotId"));
        assertThat(again.get("symbols").json().findValuesAsText("status")).containsExactly("COMPLETE", "COMPLETE");
    }

    @Test
    void anEmptyRangeIsRememberedAndARefusedSymbolIsNot() {
        TableApi table = new TableApi(API, "sparse");
        ALPACA.faults()
                .always(
                        Fault.reply(400, "{\"message\":\"invalid symbol: BAD\"}"),
                        request -> request.symbols().contains("BAD"));
        String fields = bars("1Day", "AAPL,BAD,ZZZZ", "2024-02-01", "2024-02-29");
        sync(table, fields);

        Job again = sync(table, fields);

        assertThat(askedSymbols()).containsExactly("BAD");
        assertThat(table.coverage().findValuesAsText("symbol")).containsExactly("AAPL", "ZZZZ");
        assertThat(again.warningCodes()).containsExactly("SYMBOLS_REJECTED", "SYMBOLS_EMPTY");
    }

    @Test
    void theRecentTailIsFetchedAgainAndReplaced() {
        TableApi table = new TableApi(API, "tail");
        Instant hour = Instant.now().truncatedTo(ChronoUnit.HOURS);
        Instant old = hour.minus(Duration.ofDays(5));
        Instant recent = hour.minus(Duration.ofHours(2));
        String fields = "'symbols': 'TAIL', 'timeframe': '1Min', 'start': '" + old + "'";
        ALPACA.recordings().addBars(Route.STOCK_BARS, "1Min", "TAIL", List.of(bar(old, 1), bar(recent, 2)));
        sync(table, fields);
        assertThat(table.covered("TAIL", "unsettled")).hasSize(1);

        ALPACA.recordings().clear();
        ALPACA.recordings()
                .addBars(
                        Route.STOCK_BARS,
                        "1Min",
                        "TAIL",
                        List.of(bar(old, 7), bar(recent, 3), bar(recent.plusSeconds(60), 4)));
        Job again = sync(table, fields);

        assertThat(table.rows()).extracting(row -> row.get("close")).containsExactly(1.0, 3.0, 4.0);
        assertThat(again.json().at("/result/replacedRows").asLong()).isEqualTo(1);
        assertThat(table.snapshots().at("/0/removedRows").asLong())
                .as("the settled row's file was not rewritten")
                .isEqualTo(1);
    }

    @Test
    void ticksAreCutAtTheNanosecond() {
        TableApi table = new TableApi(API, "ticks");
        ALPACA.recordings()
                .add(
                        Route.STOCK_TRADES,
                        "TICK",
                        IntStream.of(100, 200, 200, 300, 400)
                                .mapToObj(SyncTest::trade)
                                .toList());
        String range =
                "'symbols': 'TICK', 'start': '2024-03-05T15:00:00.000000%dZ', 'end': '2024-03-05T15:00:00.000000%dZ'";
        table.write("sync", "trades", range.formatted(200, 300));

        Job rest = table.write("sync", "trades", range.formatted(100, 900));

        assertThat(rest.rows()).isEqualTo(2);
        assertThat(table.rows())
                .extracting(row -> (Long) row.get("time_ns") % 1000)
                .containsExactlyInAnyOrder(100L, 200L, 200L, 300L, 400L);
    }

    @Test
    void aRangeWithAMalformedRecordIsTriedAgain() {
        TableApi table = new TableApi(API, "flawed");
        Instant time = Instant.parse("2024-03-05T15:00:00Z");
        String fields = bars("1Min", "FLAW", "2024-03-05", "2024-03-05");
        String broken = bar(time.plusSeconds(60), 2).replace("\"o\":2", "\"o\":\"two\"");
        ALPACA.recordings().addBars(Route.STOCK_BARS, "1Min", "FLAW", List.of(bar(time, 1), broken));
        Job first = sync(table, fields);
        assertThat(first.get("files/rejects.jsonl").expect(200).text()).contains("two");

        ALPACA.recordings().clear();
        ALPACA.recordings()
                .addBars(Route.STOCK_BARS, "1Min", "FLAW", List.of(bar(time, 1), bar(time.plusSeconds(60), 2)));
        sync(table, fields);

        assertThat(table.rows()).extracting(row -> row.get("close")).containsExactly(1.0, 2.0);
    }

    @Test
    void aSplitRefetchesAllThatIsHeldOfItsSymbolAndNothingElse() {
        TableApi table = new TableApi(API, "adjusted");
        String adjusted = ", 'adjustment': 'split'";
        List<Instant> days = Stream.of("2024-01-10", "2024-02-14", "2024-03-06")
                .map(day -> Instant.parse(day + "T05:00:00Z"))
                .toList();
        LocalDate today = LocalDate.now(ZoneId.of("America/New_York"));
        record(days, 100, List.of(split("SPLT", today.plusDays(9))));
        sync(table, bars("1Day", "SPLT,CALM", "2024-01-01", "2024-02-29") + adjusted);
        sync(table, bars("1Day", "SPLT,CALM", "2024-01-01", "2024-02-29") + adjusted);
        assertThat(askedSymbols()).as("an action still to come changes nothing").isEmpty();

        record(days, 25, List.of(split("SPLT", today.minusDays(3))));
        Job after = sync(table, bars("1Day", "SPLT,CALM", "2024-02-01", "2024-03-31") + adjusted);

        assertThat(after.get("symbols").json().findValues("rows"))
                .as("of CALM and SPLT")
                .extracting(JsonNode::asInt)
                .containsExactly(1, 3);
        assertThat(after.json().at("/result/replacedRows").asLong()).isEqualTo(2);
        assertThat(table.rows())
                .extracting(row -> row.get("symbol") + " " + row.get("close"))
                .containsExactly("CALM 9.0", "CALM 9.0", "CALM 9.0", "SPLT 25.0", "SPLT 25.0", "SPLT 25.0");
        sync(table, bars("1Day", "SPLT,CALM", "2024-01-01", "2024-03-31") + adjusted);
        assertThat(askedSymbols()).isEmpty();
    }

    @Test
    void onTheDayOfAnActionNoBasisIsTrusted() {
        TableApi table = new TableApi(API, "ex_day");
        LocalDate today = LocalDate.now(ZoneId.of("America/New_York"));
        ALPACA.recordings().addCorporateActions("forward_splits", List.of(split("AAPL", today)));
        sync(table, ALL_OF_FEBRUARY + ", 'adjustment': 'all'");

        sync(table, ALL_OF_FEBRUARY + ", 'adjustment': 'all'");

        assertThat(askedSymbols()).containsExactly("AAPL");
    }

    @Test
    void coverageFollowsOverwriteRollbackCompactionAndExpiry() {
        TableApi table = new TableApi(API, "history");
        sync(table, ALL_OF_FEBRUARY);
        String whole =
                sync(table, ALL_OF_THE_QUARTER).json().at("/result/snapshotId").asText();

        table.write("overwrite", "bars", bars("1Day", "AAPL", "2024-03-01", "2024-03-31"));
        assertThat(table.coverage().findValuesAsText("symbol")).containsExactly("AAPL");
        assertThat(table.covered("AAPL", "ranges")).containsExactly(MARCH);

        table.maintain("'operation': 'rollback', 'snapshotId': " + whole);
        assertThat(table.covered("AAPL", "ranges")).containsExactly(QUARTER);

        assertThat(table.maintain("'operation': 'rewriteManifests'")
                        .json()
                        .at("/result/counts/manifestsAfter")
                        .asInt())
                .isEqualTo(1);
        table.maintain("'operation': 'compact'");
        table.maintain("'operation': 'expireSnapshots', 'olderThan': '0s'");
        Job orphans = table.maintain("'operation': 'removeOrphanFiles', 'olderThan': '0s'");
        assertThat(orphans.json().at("/result/counts/removedFiles").asInt(-1))
                .as("left by expiry")
                .isZero();
        assertThat(table.snapshots()).hasSize(1);
        assertThat(table.describe().path("files").asInt()).isEqualTo(1);

        sync(table, ALL_OF_THE_QUARTER);
        assertThat(ALPACA.traffic().requests()).isZero();
        assertSameRows(table.rows(), quarter());
    }

    @Test
    void anOverlappingAppendWarnsAndTheNextSyncMendsIt() {
        TableApi table = new TableApi(API, "doubled");
        table.write("append", "bars", ALL_OF_FEBRUARY);
        assertThat(table.write("append", "bars", bars("1Day", BOTH, "2024-03-01", "2024-03-31"))
                        .warningCodes())
                .isEmpty();

        Job twice = table.write("append", "bars", bars("1Day", "AAPL", "2024-02-01", "2024-02-29"));

        assertThat(twice.warningCodes()).containsExactly("ROWS_OVERLAP");
        assertThat(table.covered("AAPL", "ranges")).containsExactly(MARCH);
        sync(table, bars("1Day", BOTH, "2024-02-01", "2024-03-31"));
        assertThat(askedSymbols()).containsExactly("AAPL");
        assertSameRows(table.rows(), expectedBars(ALPACA, "1Day", BOTH, "2024-02-01", "2024-03-31"));
    }

    @Test
    void overlappingSyncsAtOnceLeaveEachRowOnce() {
        TableApi table = new TableApi(API, "contended");
        Hold hold = ALPACA.faults().hold();
        List<Job> jobs = Stream.of(
                        ALL_OF_FEBRUARY,
                        ALL_OF_THE_QUARTER,
                        bars("1Day", "AAPL", "2024-01-15", "2024-03-15"),
                        bars("1Day", "MSFT", "2024-01-01", "2024-02-10"))
                .map(fields -> API.submit("bars", table.body("sync", fields)))
                .toList();

        await().until(() -> hold.waiting() >= jobs.size());
        hold.close();
        long fetched = jobs.stream()
                .mapToLong(job -> job.awaitEnd().succeeded().rows())
                .sum();

        assertThat(fetched).as("the jobs did overlap").isGreaterThan(quarter().size());
        assertSameRows(table.rows(), quarter());
        assertThat(table.covered("AAPL", "ranges")).containsExactly(QUARTER);
    }

    @Test
    void aSyncWhoseTableIsDroppedMeanwhileFetchesWhatItHadCountedOn() {
        TableApi table = new TableApi(API, "vanishing");
        sync(table, ALL_OF_FEBRUARY);
        ALPACA.traffic().clear();
        Hold hold = ALPACA.faults().hold();
        Job job = API.submit("bars", table.body("sync", ALL_OF_THE_QUARTER));
        await().pollInterval(Duration.ofMillis(10)).until(() -> ALPACA.traffic().requests() > 0);

        API.delete(table.path()).expect(204);
        hold.close();

        job.awaitEnd().succeeded();
        assertThat(askedRanges()).containsExactlyInAnyOrder(JANUARY, MARCH, FEBRUARY);
        assertSameRows(table.rows(), quarter());
    }

    @Test
    void aMergerIsOneRowWhicheverPartyIsSynced() {
        TableApi table = new TableApi(API, "actions");
        ALPACA.recordings().addCorporateActions("stock_mergers", List.of("""
                {"id":"m","acquirer_symbol":"BIG","acquiree_symbol":"TINY","process_date":"2024-02-05"}"""));
        ALPACA.recordings().addCorporateActions("forward_splits", List.of(split("ELSE", LocalDate.of(2024, 2, 6))));
        String range = "'start': '2024-01-01', 'end': '2024-03-31'";

        table.write("sync", "corporate-actions", "'symbols': 'BIG', " + range);
        table.write("sync", "corporate-actions", "'symbols': 'TINY', " + range);
        assertThat(table.describe().path("rows").asInt()).isEqualTo(1);
        assertThat(table.covered("BIG", "ranges")).containsExactly("2024-01-01/2024-03-31");

        table.write("sync", "corporate-actions", range);
        assertThat(table.describe().path("rows").asInt()).isEqualTo(2);
        ALPACA.traffic().clear();
        table.write("sync", "corporate-actions", "'symbols': 'ELSE', " + range);
        assertThat(ALPACA.traffic().requests()).isZero();
    }

    private static Job sync(TableApi table, String fields) {
        ALPACA.traffic().clear();
        return table.write("sync", "bars", fields);
    }

    private static JsonNode dryRun(TableApi table, String fields) {
        return API.post("/jobs/bars?dryRun=true", table.body("sync", fields))
                .expect(200)
                .json();
    }

    private static List<Map<String, Object>> quarter() {
        return expectedBars(ALPACA, "1Day", BOTH, "2024-01-01", "2024-03-31");
    }

    /** Less those for one bar, which only check its price basis,  and those that confirm names. */
    private static Stream<ReceivedRequest> askedBars() {
        return ALPACA.traffic().log().stream()
                .map(LoggedRequest::request)
                .filter(request -> request.path().endsWith("/bars") && !Tampering.confirmsNames(request))
                .filter(request -> !request.parameter("start").equals(request.parameter("end")));
    }

    private static List<String> askedRanges() {
        return askedBars()
                .map(request -> request.parameters().get("start") + "/"
                        + request.parameters().get("end"))
                .toList();
    }

    private static List<String> askedSymbols() {
        return askedBars()
                .flatMap(request -> request.symbols().stream())
                .distinct()
                .toList();
    }

    private static void record(List<Instant> days, int price, List<String> splits) {
        ALPACA.recordings().clear();
        ALPACA.recordings()
                .addCorporateActions("forward_splits", splits)
                .addBars(
                        Route.STOCK_BARS,
                        "1Day",
                        "SPLT",
                        days.stream().map(day -> bar(day, price)).toList())
                .addBars(
                        Route.STOCK_BARS,
                        "1Day",
                        "CALM",
                        days.stream().map(day -> bar(day, 9)).toList());
    }

    private static String bar(Instant time, int price) {
        return """
                {"t":"%1$s","o":%2$d,"h":%2$d,"l":%2$d,"c":%2$d,"v":10,"n":1,"vw":%2$d}""".formatted(time, price);
    }

    private static String trade(int nanos) {
        return """
                {"t":"2024-03-05T15:00:00.000000%dZ","p":1,"s":1,"c":["@"],"x":"V","z":"C","i":1}""".formatted(nanos);
    }

    private static String split(String symbol, LocalDate day) {
        return """
                {"id":"s","symbol":"%1$s","old_rate":1,"new_rate":4,"ex_date":"%2$s","process_date":"%2$s"}""".formatted(symbol, day);
    }
}
