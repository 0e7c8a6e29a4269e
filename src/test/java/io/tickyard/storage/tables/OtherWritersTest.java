package io.tickyard.storage.tables;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.Scratch.filesIn;
import static io.tickyard.testing.TableApi.bars;
import static io.tickyard.testing.TableApi.expectedBars;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api.Job;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.apache.iceberg.DataFiles;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Table;
import org.apache.iceberg.expressions.Expressions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Another program commits to a table, through Iceberg's own API. */
class OtherWritersTest extends ServiceTest {
    private static final String FEBRUARY = bars("1Day", "AAPL,MSFT", "2024-02-01", "2024-02-29");
    private static final String BOTH_MONTHS = bars("1Day", "AAPL,MSFT", "2024-02-01", "2024-03-31");
    private static final JdbcClient STORE = SERVICE.getBean(JdbcClient.class);

    @AfterEach
    void stopRacing() {
        STORE.sql("DROP TRIGGER IF EXISTS race").update();
    }

    @Test
    void aDeleteDuringAnAppendEndsTheCoverage() {
        TableApi table = aFileForEachSymbol("raced_append");
        raceWith(table, 1, OtherWritersTest::deleteMsft);

        table.write("append", "bars", bars("1Day", "AAPL", "2024-03-01", "2024-03-31"));

        assertSameRows(table.rows(), expectedBars(ALPACA, "1Day", "AAPL", "2024-02-01", "2024-03-31"));
        assertThat(table.coverage()).isEmpty();
        table.maintain("'operation': 'compact'");
        table.write("sync", "bars", BOTH_MONTHS);
        assertSameRows(table.rows(), expectedBars(ALPACA, "1Day", "AAPL,MSFT", "2024-02-01", "2024-03-31"));
    }

    @Test
    void aDeleteDuringARewriteOfManifestsEndsTheCoverage() {
        TableApi table = aFileForEachSymbol("raced_upkeep");
        raceWith(table, 1, OtherWritersTest::deleteMsft);

        table.maintain("'operation': 'rewriteManifests'");

        assertThat(table.describe().path("rows").asInt()).isEqualTo(20);
        assertThat(table.coverage()).isEmpty();
    }

    @Test
    void aSyncThatLosesARacePlansAgain() {
        TableApi table = aFileForEachSymbol("raced_sync");
        raceWith(table, 1, OtherWritersTest::deleteMsft);

        Job job = table.write("sync", "bars", BOTH_MONTHS);

        assertThat(table.snapshots().findValuesAsText("operation")).contains("delete");
        assertThat(job.rows()).as("February too").isEqualTo(80);
        assertSameRows(table.rows(), expectedBars(ALPACA, "1Day", "AAPL,MSFT", "2024-02-01", "2024-03-31"));
    }

    @Test
    void aSyncThatKeepsLosingGivesUpAndLeavesNoRows() {
        TableApi table = aFileForEachSymbol("contended_sync");
        raceWith(table, 6, other -> other.newAppend().commit());

        Job job = API.run("bars", table.body("sync", BOTH_MONTHS));

        assertThat(job.failedWith("WRONG_STATE")).contains("Another program keeps committing");
        assertThat(filesIn(folder(table).resolve("data"))).hasSize(2);
        API.post(job.path() + "/retry");
        assertThat(job.awaitEnd().succeeded().rows()).isEqualTo(80);
    }

    @Test
    void expiryFreesWhatTheLatestCommitReplacedButNothingOfAnyoneElses() throws IOException {
        TableApi table = aFileForEachSymbol("expired");
        Path data = folder(table).resolve("data");
        Path theirs = Files.copy(filesIn(data).get(0), Scratch.folder("lake").resolve("theirs.parquet"));
        load(table)
                .newAppend()
                .appendFile(DataFiles.builder(PartitionSpec.unpartitioned())
                        .withPath(theirs.toString())
                        .withFileSizeInBytes(Files.size(theirs))
                        .withRecordCount(20)
                        .build())
                .commit();
        Path notes = Files.writeString(folder(table).resolve("notes.txt"), "mine");

        table.maintain("'operation': 'compact'");
        table.maintain("'operation': 'expireSnapshots', 'olderThan': '0s'");
        assertThat(filesIn(data)).as("after a compaction").hasSize(1);
        table.write("overwrite", "bars", FEBRUARY);
        table.maintain("'operation': 'expireSnapshots', 'olderThan': '0s'");
        assertThat(filesIn(data)).as("after an overwrite").hasSize(1);
        Job orphans = table.maintain("'operation': 'removeOrphanFiles', 'olderThan': '0s'");

        assertThat(orphans.json().at("/result/counts/removedFiles").asInt(-1)).isZero();
        assertThat(List.of(theirs, notes)).allMatch(Files::exists);
        assertSameRows(table.rows(), expectedBars(ALPACA, "1Day", "AAPL,MSFT", "2024-02-01", "2024-02-29"));
    }

    private static TableApi aFileForEachSymbol(String name) {
        TableApi table = new TableApi(API, name);
        List.of("AAPL", "MSFT")
                .forEach(symbol -> table.write("sync", "bars", bars("1Day", symbol, "2024-02-01", "2024-02-29")));
        return table;
    }

    private static void deleteMsft(Table table) {
        table.newDelete()
                .deleteFromRowFilter(Expressions.equal("symbol", "MSFT"))
                .commit();
    }

    /** Has commits take effect one by one, each at the very moment that the service tries to make its own. */
    private static void raceWith(TableApi table, int times, Consumer<Table> commit) {
        String first = metadata(table);
        StringBuilder next = new StringBuilder("CASE OLD.metadata_location");
        for (int i = 0; i < times; i++) {
            String before = metadata(table);
            commit.accept(load(table));
            next.append(" WHEN '%s' THEN '%s'".formatted(before, metadata(table)));
        }

        STORE.sql("UPDATE iceberg_tables SET metadata_location = ? WHERE table_name = ?")
                .params(first, table.name())
                .update();
        STORE.sql("""
                CREATE TRIGGER race BEFORE UPDATE ON iceberg_tables
                WHEN OLD.table_name = '%1$s' AND (%2$s END) IS NOT NULL
                BEGIN
                  UPDATE iceberg_tables SET metadata_location = %2$s END WHERE table_name = '%1$s';
                  SELECT RAISE(IGNORE);
                END""".formatted(table.name(), next)).update();
    }

    private static Table load(TableApi table) {
        return SERVICE.getBean(Tables.class).load(new TableName(table.name()));
    }

    private static String metadata(TableApi table) {
        return table.describe().path("metadataLocation").asText();
    }

    private static Path folder(TableApi table) {
        return Path.of(URI.create(table.describe().path("location").asText()));
    }
}
