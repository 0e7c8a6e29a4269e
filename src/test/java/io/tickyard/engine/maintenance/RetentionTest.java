package io.tickyard.engine.maintenance;

import static io.tickyard.testing.Scratch.filesIn;
import static io.tickyard.testing.TableApi.bars;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.write.Load;
import io.tickyard.engine.write.TableOutput;
import io.tickyard.engine.write.TableWriter;
import io.tickyard.storage.tables.TableLocks;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.commits.Receipts;
import io.tickyard.streams.TestStream;
import io.tickyard.testing.Api;
import io.tickyard.testing.Api.Job;
import io.tickyard.testing.StalledRead;
import io.tickyard.testing.TableApi;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Which snapshots upkeep expires, and which reads keep theirs. */
class RetentionTest extends UpkeepSteps {
    private static final Duration MONTH = Duration.ofDays(30);
    private static final Duration YEAR = Duration.ofDays(365);

    @Test
    void onlyATableThatAnUnattendedLoadMadeHasARetention() throws Exception {
        write(table.name(), "first", false);
        write(table.name(), "second", true);
        write(table.name() + "_made", "first", true);

        visitIn(YEAR);

        assertThat(snapshots()).hasSize(2);
        assertThat(table.describe().path("upkeep")).isEqualTo(Api.parse("{\"enabled\": true}"));
        assertThat(API.get(table.path() + "_made").json().path("upkeep"))
                .hasToString("{\"enabled\":true,\"retention\":\"30d\",\"maxSnapshots\":1000}");
    }

    @Test
    void aSnapshotsAgeCountsFromWhenItLastGaveWay() throws Exception {
        String first = overwrite("AAPL");
        overwrite("MSFT");
        table.maintain("'operation': 'rollback', 'snapshotId': '" + first + "'");
        String last = overwrite("IBM");
        setUpkeep("{'retention': '30'}").expect(200);
        Instant due = Instant.ofEpochMilli(stored().currentSnapshot().timestampMillis())
                .plus(MONTH);

        visitAt(due.minusMillis(1));
        assertThat(snapshots()).containsExactly(last, first);
        visitAt(due.minusMillis(1));
        assertThat(snapshots()).containsExactly(last, first);

        visitAt(due);
        assertThat(snapshots()).containsExactly(last);
        assertThat(filesIn(folder().resolve("data"))).hasSize(1);
    }

    @Test
    void aLimitOnTheirNumberSparesTheLastHoursAndTheTagged() throws Exception {
        List<String> made =
                Stream.of("AAPL", "MSFT", "IBM", "KO", "F").map(this::overwrite).toList();
        stored().manageSnapshots()
                .createTag("audit", Long.parseLong(made.get(0)))
                .commit();
        setUpkeep("{'maxSnapshots': 2}").expect(200);

        visitIn(Duration.ofMinutes(30));
        assertThat(snapshots()).hasSize(5);

        visitIn(Duration.ofHours(1));
        assertThat(snapshots()).containsExactly(made.get(4), made.get(3), made.get(0));
    }

    @Test
    void coverageOutlivesAnotherProgramsCompaction() throws Exception {
        overwrite("MSFT");
        overwrite("AAPL");
        stored().rewriteManifests().clusterBy(file -> "all").commit();
        setUpkeep("{'retention': '30d'}").expect(200);

        visitIn(YEAR);

        assertThat(snapshots()).hasSize(2);
        assertThat(table.coverage().findValuesAsText("symbol")).containsExactly("AAPL");
    }

    @Test
    void aJobsReceiptOutlivesItsSnapshotButNotItsRecord() throws Exception {
        write(table.name(), "stream-1", false);
        Job job = table.write("append", "query", "'sql': 'SELECT id FROM range(2)'");
        write(table.name(), "last", false);
        setUpkeep("{'retention': '30d'}").expect(200);
        visitIn(YEAR);

        SERVICE.getBean(Receipts.class).forgetDeletedJobs();
        assertThat(keptReceipts()).contains(job.id(), "stream-1");

        API.delete(job.path()).expect(204);
        SERVICE.getBean(Receipts.class).forgetDeletedJobs();
        assertThat(keptReceipts()).contains("stream-1").doesNotContain(job.id());
    }

    @Test
    void aReplyKeepsItsSnapshot() throws Exception {
        table.write("sync", "bars", bars("1Min", "AAPL,MSFT,NVDA,TSLA", "2024-01-01", "2024-02-29"));
        setUpkeep("{'retention': '30d'}").expect(200);
        byte[] before = table.read("format=jsonl").bytes();

        try (StalledRead slow = new StalledRead(API, table.path() + "/rows?format=jsonl")) {
            table.write("overwrite", "bars", bars("1Min", "F", "2024-01-02", "2024-01-02"));
            visitIn(YEAR);
            assertThat(snapshots()).hasSize(2);
            assertThat(Arrays.mismatch(slow.finish(), before)).isEqualTo(-1);
        }
        awaitExpiry();
    }

    /** The job has chosen its snapshot, and waits for its output's lock before it reads a row. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            query   | 'sql': 'SELECT * FROM $table'                     | false
            query   | 'sql': 'SELECT * FROM $table VERSION AS OF $first' | true
            candles | 'source': {'table': '$table'}, 'width': '1s'      | false
            """)
    void aJobKeepsItsSnapshot(String type, String fields, boolean ofThePast) throws Exception {
        String first = overwriteTrades("AAPL");
        setUpkeep("{'retention': '30d'}").expect(200);
        String source = fields.replace("$table", table.name()).replace("$first", first);
        long rows = API.run(type, "{" + source + "}").succeeded().rows();
        if (ofThePast) {
            overwriteTrades("IBM");
        }
        TableApi copy = new TableApi(API, table.name() + "_copy");
        Job job;

        try (TableLocks.Turn ignored = LOCKS.write(new TableName(copy.name()))) {
            job = API.submit(type, copy.body("append", source));
            awaitQueueFor("write");
            overwriteTrades("MSFT");
            visitIn(YEAR);
        }

        assertThat(job.awaitEnd().succeeded().rows()).isPositive().isEqualTo(rows);
        assertThat(copy.read("columns=symbol").rows()).containsOnly(Map.of("symbol", "AAPL"));
        awaitExpiry();
    }

    @Test
    void aReplayKeepsItsSnapshot() throws Exception {
        overwriteTrades("AAPL");
        setUpkeep("{'retention': '30d'}").expect(200);
        TestStream replay = TestStream.start(
                API,
                "{'source': {'type': 'replay', 'table': '%s', 'speed': 1}, 'outputMode': 'kafka-only', 'trigger': '200ms'}"
                        .formatted(table.name()));
        try {
            replay.untilRows(1);
            overwriteTrades("MSFT");
            visitIn(YEAR);
            assertThat(snapshots()).hasSize(2);
        } finally {
            API.delete(replay.path() + "?purge=true").expect(204);
        }
        awaitExpiry();
    }

    @Test
    void aReadOfThePastWaitsForAnExpiryThatHasChosen() throws Exception {
        String first = overwrite("AAPL");
        overwrite("MSFT");
        CompletableFuture<Api.Reply> read;

        try (TableLocks.Turn ignored = LOCKS.expiry(name)) {
            read = CompletableFuture.supplyAsync(() -> table.read("snapshotId=" + first));
            awaitQueueFor("readPast");
            assertThat(table.read("").rows()).as("the present is read at once").hasSize(20);
        }

        assertThat(read.get().rows()).hasSize(20);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'retention': 'forever'} | leave it out to keep all
            {'retention': '-1d'}     | retention "-1d"
            {'retention': '6m'}      | minutes or months
            {'retention': '2 weeks'} | use a number and a unit
            {'retention': '99999d'}  | at most 36500d
            {'maxSnapshots': 0}      | maxSnapshots "0"
            {'enabled': 'maybe'}     | use true or false
            {'retension': '1d'}      | "retention"
            """)
    void aMistakeIsNamed(String body, String message) {
        assertThat(setUpkeep(body).problem(400, "INVALID_REQUEST")).contains(message);
    }

    @Test
    void whatIsShownCanBeSentBack() {
        setUpkeep("{}").problem(404, "NOT_FOUND");
        overwrite("AAPL");

        JsonNode set = setUpkeep("{'enabled': false, 'retention': '1.5h', 'maxSnapshots': 7}")
                .expect(200)
                .json();

        assertThat(set).hasToString("{\"enabled\":false,\"retention\":\"90min\",\"maxSnapshots\":7}");
        assertThat(table.describe().path("upkeep")).isEqualTo(set);
        assertThat(setUpkeep(set.toString()).expect(200).json()).isEqualTo(set);
        setUpkeep("{}").expect(200);
        assertThat(table.describe().path("upkeep")).hasToString("{\"enabled\":true}");
    }

    /** A read lets go just after its end has been seen. */
    private void awaitExpiry() {
        await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> {
            visitIn(YEAR);
            assertThat(snapshots()).hasSize(1);
        });
    }

    private String overwriteTrades(String symbol) {
        ALPACA.settings().tradesPerDay(symbol, 200);
        return table.write(
                        "overwrite",
                        "trades",
                        "'symbols': '" + symbol + "', 'start': '2024-03-04', 'end': '2024-03-04'")
                .json()
                .at("/result/snapshotId")
                .asText();
    }

    private static List<String> keptReceipts() {
        return SERVICE.getBean(JdbcClient.class)
                .sql("SELECT writer FROM table_receipts")
                .query(String.class)
                .list();
    }

    private static void write(String table, String writer, boolean unattended) throws InterruptedException {
        Rows rows = new Rows.Computed(
                SERVICE.getBean(SparkEngine.class).session().range(1).toDF());
        SERVICE.getBean(TableWriter.class)
                .write(Load.ofJob(
                                TableOutput.appendTo(new TableName(table)),
                                rows,
                                Map.of("source", "query"),
                                writer,
                                null)
                        .unattended(unattended));
    }
}
