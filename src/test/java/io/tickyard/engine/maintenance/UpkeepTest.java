package io.tickyard.engine.maintenance;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.Scratch.filesIn;
import static io.tickyard.testing.TableApi.bars;
import static io.tickyard.testing.TableApi.expectedBars;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.engine.SparkSchemas;
import io.tickyard.engine.write.TableOutput;
import io.tickyard.engine.write.TableWriter;
import io.tickyard.errors.TickyardException;
import io.tickyard.simulator.Hold;
import io.tickyard.storage.tables.TableLocks;
import io.tickyard.testing.Api.Job;
import io.tickyard.testing.OtherEngine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.junit.jupiter.api.Test;

/** What upkeep does to a table's files, and when. */
class UpkeepTest extends UpkeepSteps {
    private static final String SYMBOLS = "AAPL,AMD,F,GE,IBM,INTC,KO,MSFT,NVDA,T,TSLA";

    private long ids;

    @Test
    void aRoundMergesWhatSyncsHaveLeftButNotTheLatestCommit() throws Exception {
        TableUpkeep upkeep = SERVICE.getBean(TableUpkeep.class);
        upkeep.round();
        List<String> symbols = List.of(SYMBOLS.split(","));
        symbols.subList(0, 10).forEach(this::syncFebruary);
        upkeep.round();
        assertThat(files()).as("nine, and the latest").isEqualTo(10);
        syncFebruary(symbols.get(10));
        JsonNode coverage = table.coverage();
        double compactions = runs("compact", "succeeded");

        upkeep.round();

        assertThat(files()).isEqualTo(2);
        assertThat(runs("compact", "succeeded")).isEqualTo(compactions + 1);
        assertThat(snapshots()).as("it has no retention").hasSize(12);
        assertThat(table.coverage()).isEqualTo(coverage);
        assertSameRows(table.rows(), expectedBars(ALPACA, "1Day", SYMBOLS, "2024-02-01", "2024-02-29"));
    }

    @Test
    void aSyncThatUpkeepOvertakesNeitherFailsNorFetchesMore() throws Exception {
        Stream.of(SYMBOLS.split(",")).forEach(this::syncFebruary);
        setUpkeep("{'retention': '1d'}").expect(200);
        String both = bars("1Day", SYMBOLS, "2024-02-01", "2024-03-31");
        Job sync;
        try (Hold hold = ALPACA.faults().hold()) {
            sync = API.submit("bars", table.body("sync", both));
            await().until(() -> hold.waiting() > 0);
            visitIn(Duration.ofDays(2));
            assertThat(table.snapshots().findValuesAsText("operation")).containsExactly("replace");
            assertThat(filesIn(folder().resolve("data"))).hasSize(2);
        }

        assertThat(sync.awaitEnd().succeeded().rows()).as("March alone").isEqualTo(11 * 20);
        visitIn(Duration.ofDays(2));
        ALPACA.traffic().clear();
        table.write("sync", "bars", both);
        assertThat(ALPACA.traffic().requests()).isZero();
        assertThat(filesIn(folder()))
                .filteredOn(file -> file.toString().contains("coverage-"))
                .hasSize(1);
        assertSameRows(table.rows(), expectedBars(ALPACA, "1Day", SYMBOLS, "2024-02-01", "2024-03-31"));
    }

    @Test
    void rowsOfOneTimeKeepTheOrderOfTheirCommits() throws Exception {
        create();
        append(3, 1);
        append(1, 50_000);
        append(10, 1);

        visitIn(Duration.ZERO);

        assertThat(files()).as("only those after the large one are merged").isEqualTo(5);
        assertThat(table.read("columns=id").rows().stream()
                        .map(row -> (Long) row.get("id"))
                        .toList())
                .isEqualTo(LongStream.range(0, ids).boxed().toList());
    }

    @Test
    void manifestsAreMergedOnceThereAreMany() throws Exception {
        create();
        // Every file is full, so there is nothing to compact.
        stored().updateProperties().set("tickyard.max-records-per-file", "1").commit();
        append(32, 1);
        visitIn(Duration.ZERO);
        assertThat(manifests()).isEqualTo(32);

        append(1, 1);
        visitIn(Duration.ZERO);

        assertThat(manifests()).isEqualTo(1);
        assertThat(table.read("").rows()).hasSize(33);
    }

    @Test
    void onlyOldOrphansOfIcebergsKindsGo() throws Exception {
        overwrite("AAPL");
        Path notes = Files.writeString(folder().resolve("data/notes.txt"), "mine");
        List<Path> orphans = List.of(
                Files.writeString(folder().resolve("data/killed.parquet"), ""),
                Files.writeString(folder().resolve("metadata/coverage-killed.json.gz"), ""));
        for (Path file : filesIn(folder())) {
            Files.setLastModifiedTime(file, FileTime.from(Instant.now().minus(Duration.ofDays(4))));
        }
        Path recent = Files.writeString(folder().resolve("data/being-written.parquet"), "");

        visitIn(Duration.ZERO);

        assertThat(orphans).noneMatch(Files::exists);
        assertThat(List.of(notes, recent)).allMatch(Files::exists);
        assertThat(table.coverage()).hasSize(1);
        assertThat(table.rows()).hasSize(20);
    }

    @Test
    void aTableThatSharesItsFilesLosesNone() throws Exception {
        overwrite("AAPL");
        overwrite("MSFT");
        setUpkeep("{'retention': '1d'}").expect(200);
        stored().updateProperties().set("gc.enabled", "false").commit();
        Path theirs = Files.writeString(folder().resolve("data/theirs.parquet"), "");
        Files.setLastModifiedTime(theirs, FileTime.fromMillis(0));

        visitIn(Duration.ofDays(2));

        assertThat(theirs).exists();
        assertThat(snapshots()).hasSize(2);
    }

    @Test
    void aTableWhoseUpkeepIsOffIsLeftAloneEvenByAStream() throws Exception {
        create();
        append(10, 1);
        setUpkeep("{'enabled': false, 'retention': '0s'}").expect(200);
        TableUpkeep upkeep = SERVICE.getBean(TableUpkeep.class);

        visitIn(Duration.ofDays(2));
        upkeep.tidyStreamed(name, Duration.ZERO);
        assertThat(snapshots()).hasSize(10);

        setUpkeep("{'retention': '1d'}").expect(200);
        upkeep.tidyStreamed(name, Duration.ZERO);
        assertThat(files()).isEqualTo(1);
        assertThat(snapshots()).as("its own retention holds").hasSize(11);

        setUpkeep("{}").expect(200);
        upkeep.tidyStreamed(name, Duration.ZERO);
        assertThat(snapshots()).hasSize(1);
    }

    @Test
    void aCompactionThatFailsIsCountedAndDoesNotHoldUpTheExpiry() throws Exception {
        create();
        append(10, 1);
        Files.writeString(filesIn(folder().resolve("data")).get(0), "damaged");
        setUpkeep("{'retention': '1d'}").expect(200);
        double failures = runs("compact", "failed");

        assertThatThrownBy(() -> visitIn(Duration.ofDays(2))).isInstanceOf(TickyardException.class);

        assertThat(runs("compact", "failed")).isEqualTo(failures + 1);
        assertThat(snapshots()).hasSize(1);
        assertThat(filesIn(folder().resolve("data"))).hasSize(10);
        API.delete(table.path()).expect(204);
    }

    @Test
    void aDropStopsAVisit() throws Exception {
        overwrite("AAPL");
        overwrite("MSFT");
        Path folder = folder();
        double stopped = runs("expireSnapshots", "interrupted");
        FutureTask<Boolean> visit = new FutureTask<>(() -> {
            SERVICE.getBean(TableUpkeep.class).tidyStreamed(name, Duration.ZERO);
            return true;
        });

        try (TableLocks.Turn ignored = LOCKS.expiry(name)) {
            new Thread(visit).start();
            awaitQueueFor("expiry");
            API.delete(table.path()).expect(204);
        }

        assertThat(visit.get()).isTrue();
        assertThat(filesIn(folder)).isEmpty();
        await().until(() -> runs("expireSnapshots", "interrupted") == stopped + 1);
    }

    private void syncFebruary(String symbol) {
        table.write("sync", "bars", bars("1Day", symbol, "2024-02-01", "2024-02-29"));
    }

    private int files() {
        return table.describe().path("files").asInt();
    }

    private int manifests() {
        return stored().currentSnapshot().dataManifests(stored().io()).size();
    }

    private void create() throws InterruptedException {
        SERVICE.getBean(TableWriter.class)
                .create(
                        TableOutput.appendTo(name),
                        SparkSchemas.columns(StructType.fromDDL("id BIGINT, symbol STRING, time TIMESTAMP")),
                        Map.of("source", "alpaca", "dataset", "stocks_bars", "timeframe", "1Day"));
    }

    /** All rows have one symbol and time. */
    private void append(int commits, int rowsEach) throws IOException {
        for (int commit = 0; commit < commits; commit++) {
            Iterator<InternalRow> rows = LongStream.range(ids, ids + rowsEach)
                    .<InternalRow>mapToObj(
                            id -> new GenericInternalRow(new Object[] {id, UTF8String.fromString("AAPL"), 0L}))
                    .iterator();
            new OtherEngine(stored()).append(rows, stored().sortOrder());
            ids += rowsEach;
        }
    }
}
