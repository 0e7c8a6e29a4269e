package io.tickyard.system;

import static io.tickyard.testing.Expected.assertSameRows;
import static io.tickyard.testing.Scratch.filesIn;
import static io.tickyard.testing.TableApi.bars;
import static io.tickyard.testing.TableApi.expectedBars;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api;
import io.tickyard.testing.Command;
import io.tickyard.testing.Python;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import io.tickyard.testing.Tampering;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The service removes only what it has made, and never touches a place that it has left or that is another's. */
class OwnershipIT extends PackagedService {
    private static final String BOTH = "AAPL,MSFT";
    private static final String FEBRUARY = bars("1Day", BOTH, "2024-02-01", "2024-02-29");
    private static final String QUARTER = bars("1Day", BOTH, "2024-01-01", "2024-03-31");

    private final ServiceProcess other = new ServiceProcess(alpaca.url());

    @AfterEach
    void stopTheOther() {
        other.close();
    }

    @Test
    void aStartRemovesItsOwnLitterAndSaysSoAndASecondStoreIsRefused() throws IOException {
        Path warehouse = service.data().resolve("warehouse");
        String done = service.start().api().run("bars", SMALL).succeeded().id();
        service.kill();
        List<Path> theirs = new ArrayList<>();
        for (String name : List.of(
                "warehouse/staging/customers.csv",
                "warehouse/staging/" + UUID.randomUUID() + "/plan.json",
                "warehouse/results/backtest/old.csv",
                "warehouse/results/" + UUID.randomUUID() + "/manifest.json",
                "scratch/notes.txt",
                "scratch/spark/notes.txt")) {
            theirs.add(plant(service.data().resolve(name)));
        }
        Path litter = plant(warehouse.resolve("staging/" + done + "/plan.json")).getParent();
        Path abandoned = plant(warehouse.resolve("results/" + done + "/x")).getParent();

        service.set("tickyard.jobs.sweep-interval", "200ms").start();

        soon().until(() -> service.log().contains("Removed " + litter));
        assertThat(litter).doesNotExist();
        assertThat(service.log()).containsPattern("Removed .*/scratch/spark/blockmgr-");
        assertThat(other.set("tickyard.warehouse", warehouse).refusal())
                .contains("belongs to another store", "delete " + warehouse.resolve("owner.json"))
                .doesNotContain("\tat ");
        service.kill();
        Files.delete(warehouse.resolve("owner.json"));
        other.start().api().run("bars", SMALL).succeeded();
        assertThat(theirs).allMatch(Files::exists);
        assertThat(abandoned)
                .as("the result of the store that had the warehouse before")
                .exists();
    }

    @Test
    void aCopyLivesItsOwnLifeAndAMovedDirectoryWorksForEveryReader() throws Exception {
        TableApi original = new TableApi(service.start().api(), "daily_bars");
        original.write("sync", "bars", FEBRUARY);
        original.write("sync", "bars", bars("1Day", BOTH, "2024-03-01", "2024-03-31"));
        String job = service.api().run("bars", SMALL).succeeded().id();
        service.terminate();
        Command.run(List.of("cp", "-a", service.data().toString(), other.data().toString()));
        Map<Path, Long> before = state(service.data());

        TableApi copy = new TableApi(other.start().api(), "daily_bars");
        assertThat(copy.write("sync", "bars", QUARTER).rows())
                .as("only January")
                .isEqualTo(42);
        List.of("'compact'", "'expireSnapshots', 'olderThan': '0s'", "'removeOrphanFiles', 'olderThan': '0s'")
                .forEach(operation -> copy.maintain("'operation': " + operation));
        assertSameRows(copy.rows(), expectedBars(alpaca, "1Day", BOTH, "2024-01-01", "2024-03-31"));
        other.api().delete(copy.path()).expect(204);
        other.api().delete("/jobs/" + job).expect(204);
        other.kill();
        assertThat(filesIn(other.data().resolve("warehouse/tables"))).isEmpty();
        assertThat(state(service.data())).isEqualTo(before);

        // These deletes name their rows' files by location.
        assertThat(spark(
                        service.data(),
                        "ALTER TABLE tickyard.market.daily_bars SET TBLPROPERTIES ('write.delete.mode' = 'merge-on-read')",
                        "DELETE FROM tickyard.market.daily_bars WHERE day(time) = 5",
                        "SELECT count(*) > 0 FROM tickyard.market.daily_bars.delete_files"))
                .contains("AAPL 40", "true");
        Path moved = Files.move(service.data(), Scratch.folder("moved").resolve("new home"));
        TableApi table =
                new TableApi(service.set("tickyard.data-dir", moved).start().api(), "daily_bars");

        assertThat(table.rows()).hasSize(76);
        assertThat(service.job(job).table()).hasSize(5);
        assertThat(Python.run("-c", """
                import sys
                from pyiceberg.catalog.sql import SqlCatalog
                table = SqlCatalog("tickyard", uri="sqlite:///" + sys.argv[1]).load_table("market.daily_bars")
                print([len(table.scan(snapshot_id=snapshot.snapshot_id).to_arrow()) for snapshot in table.snapshots()])
                """, moved.resolve("tickyard.db"))).isEqualTo("[40, 80, 76]");
        assertThat(service.data()).doesNotExist();
    }

    @Test
    void aTableThatIsLeftBehindWorksWhereItIsButNotForACopyOfItsStore() throws IOException {
        new TableApi(service.start().api(), "left").write("sync", "bars", FEBRUARY);
        service.kill();
        Path elsewhere = Scratch.folder("warehouse");
        TableApi left = new TableApi(
                service.set("tickyard.warehouse", elsewhere).start().api(), "left");
        left.write("sync", "bars", QUARTER);
        assertSameRows(left.rows(), expectedBars(alpaca, "1Day", BOTH, "2024-01-01", "2024-03-31"));
        assertThat(left.describe().path("location").asText())
                .contains(service.data().toString());
        service.terminate();
        Files.copy(
                service.data().resolve("tickyard.db"),
                Files.createDirectories(other.data()).resolve("tickyard.db"));
        Map<Path, Long> before = state(service.data());

        assertThat(other.set("tickyard.warehouse", elsewhere).refusal()).contains("of which this one is a copy");
        Api copy = other.set("tickyard.warehouse", other.data().resolve("warehouse"))
                .start()
                .api();

        assertThat(copy.get(left.path()).problem(500, "STORAGE_FAILED")).contains("of which this one is a copy");
        TableApi.ask(copy, "SELECT * FROM `left`").problem(500, "STORAGE_FAILED");
        copy.delete(left.path()).expect(204);
        assertThat(state(service.data())).isEqualTo(before);
    }

    @Test
    void theDocumentedBackupIsRestoredAnywhere() throws IOException {
        List<String> steps = Pattern.compile("```sh\n(# (?:Back up|Restore).*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("docs", "storage.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
        TableApi table = new TableApi(service.start().api(), "kept");
        table.write("sync", "bars", FEBRUARY);
        Api.Job job = service.api().run("bars", SMALL).succeeded();
        List<Map<String, Object>> result = job.table();
        List<Map<String, Object>> ids = table.read("columns=security_id").rows();

        shell(service.data().getParent(), steps.get(0));
        service.api().delete(table.path()).expect(204);
        Files.move(service.data().resolveSibling("backup"), other.data().resolveSibling("backup"));
        shell(other.data().getParent(), steps.get(1));

        TableApi restored = new TableApi(other.start().api(), "kept");
        alpaca.traffic().clear();
        restored.write("sync", "bars", FEBRUARY);
        assertThat(alpaca.traffic().log())
                .hasSizeLessThanOrEqualTo(4)
                .allMatch(logged -> Tampering.confirmsNames(logged.request()));
        assertThat(restored.read("columns=security_id").rows()).isEqualTo(ids);
        assertSameRows(restored.rows(), expectedBars(alpaca, "1Day", BOTH, "2024-02-01", "2024-02-29"));
        assertSameRows(other.job(job.id()).table(), result);
    }

    private static void shell(Path folder, String script) {
        Command.run(List.of("env", "--chdir=" + folder, "bash", "-ec", script));
    }

    private static List<String> spark(Path data, String... statements) throws IOException {
        return new DocumentedSpark()
                .following("tables.md", Map.of("data/", data + "/"))
                .withJars("iceberg-spark-runtime|sqlite-jdbc")
                .run(statements);
    }

    private static Path plant(Path file) throws IOException {
        Files.createDirectories(file.getParent());
        FileTime longAgo = FileTime.from(Instant.now().minus(Duration.ofDays(90)));
        Files.setLastModifiedTime(Files.writeString(file, "x"), longAgo);
        Files.setLastModifiedTime(file.getParent(), longAgo);
        return file;
    }

    private static Map<Path, Long> state(Path folder) {
        return filesIn(folder).stream()
                .collect(Collectors.toMap(file -> file, file -> file.toFile().lastModified()));
    }
}
