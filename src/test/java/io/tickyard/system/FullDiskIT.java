package io.tickyard.system;

import static io.tickyard.testing.Expected.assertSameRows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tickyard.simulator.Hold;
import io.tickyard.simulator.Route;
import io.tickyard.streams.TestStream;
import io.tickyard.testing.Api;
import io.tickyard.testing.Command;
import io.tickyard.testing.Expected;
import io.tickyard.testing.Multipart;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The service with its data directory on a small disk that fills. */
class FullDiskIT extends PackagedService {
    private final Path disk = service.data();
    private boolean mounted;

    @AfterEach
    void unmount() {
        service.close();
        if (mounted) {
            Command.run(List.of("umount", disk.toString()));
        }
    }

    @Test
    void aFullDiskFailsTheJobClearlyAndARetryCompletesIt() throws IOException {
        mountDisk("32m");
        alpaca.settings().tradesPerDay("IBM", 150_000);
        Api api = service.start().api();
        Path filler =
                Files.write(disk.resolve("filler"), new byte[(int) disk.toFile().getUsableSpace() - 900_000]);

        Api.Job job = api.submit("trades", "{'symbols': 'IBM', 'start': '2024-03-04', 'end': '2024-03-04'}");

        soon().until(() -> job.poll().state().equals("FAILED"));
        assertThat(job.poll().failedWith("STORAGE_FULL")).contains("disk is full");
        job.get("result").problem(409, "WRONG_STATE");
        Files.delete(filler);
        soon().until(() -> api.post(job.path() + "/retry").status() == 202);
        assertSameRows(
                job.awaitEnd().succeeded().table(),
                Expected.days(alpaca, Route.STOCK_TRADES, Map.of(), List.of("IBM"), "2024-03-04", "2024-03-04"));
    }

    @Test
    void onAFullDiskWritesSaySoAndDeletionsWorkEvenAfterAKill() throws IOException {
        mountDisk("32m");
        Api api = service.start().api();
        List<String> doomed = new ArrayList<>();
        for (String name : List.of("first", "second")) {
            new TableApi(api, name).write("sync", "bars", TableApi.bars("1Day", "F", "2024-03-04", "2024-03-08"));
            doomed.addAll(List.of(
                    "/tables/" + name, api.run("bars", SMALL).succeeded().path()));
        }
        Hold hold = alpaca.faults().hold();
        Api.Job running = api.submit("bars", SMALL);
        soon().until(() -> hold.waiting() > 0);

        fill(api).problem(507, "STORAGE_FULL");
        api.post("/tables/first/maintenance", "{'operation': 'compact'}").problem(507, "STORAGE_FULL");
        Multipart.file("a,b\n1,2\n").post(api, "/jobs/import").problem(507, "STORAGE_FULL");
        api.post("/streams", "{'source': {'type': 'generator'}}").problem(507, "STORAGE_FULL");
        for (String path : doomed.subList(0, 2)) {
            fill(api);
            api.delete(path).expect(204);
        }
        fill(api);
        service.kill();
        api = service.start().api();
        for (String path : List.of(doomed.get(2), doomed.get(3), running.path())) {
            fill(api);
            api.delete(path).expect(204);
        }

        assertThat(doomed).allSatisfy(path -> service.api().get(path).expect(404));
        assertThat(Scratch.filesIn(disk.resolve("warehouse/tables"))).isEmpty();
        hold.close();
        Files.delete(disk.resolve("filler"));
        api.run("bars", SMALL).succeeded();
    }

    @Test
    void aStreamWaitsOutAFullDiskWhichCanBeClearedMeanwhile() throws IOException {
        mountDisk("128m");
        Api api = service.start().api();
        Api.Job doomed = api.run("bars", SMALL).succeeded();
        String generator = "{'source': {'type': 'generator', 'interval': '100ms'}, 'trigger': '500ms'}";
        TestStream stream = TestStream.start(api, generator);
        stream.untilRows(1);

        fillUntilKafkaIsDown(stream);
        api.delete(doomed.path()).expect(204);
        Files.delete(disk.resolve("filler"));
        stream.untilRows(stream.rows() + 5000);

        TestStream purged = TestStream.start(api, generator);
        fillUntilKafkaIsDown(stream);
        service.kill();
        api = service.start().api();
        api.delete(purged.path() + "?purge=true").expect(204);
        Files.delete(disk.resolve("filler"));
        stream = new TestStream(api, stream.id());
        stream.untilRows(stream.rows() + 5000);

        long rows = stream.stop().at("/progress/rows").asLong();
        assertThat(stream.query("SELECT count(*) AS n, count(DISTINCT id) AS ids, max(id) AS last FROM $table"))
                .containsExactly(Map.of("n", rows, "ids", rows, "last", rows));
        assertThat(stream.read("flattenedTopic")).hasSize((int) rows);
    }

    private void fillUntilKafkaIsDown(TestStream stream) {
        soon().pollInterval(Duration.ofMillis(200)).until(() -> {
            takeTheRest();
            return stream.json().path("warnings").toString().contains("too full for Kafka");
        });
    }

    private void mountDisk(String size) throws IOException {
        Files.createDirectories(disk);
        try (Command mount =
                new Command(List.of("mount", "-t", "tmpfs", "-o", "size=" + size, "tmpfs", disk.toString()))) {
            assumeTrue(mount.awaitExit() == 0, "mounting a small disk needs root");
        }
        mounted = true;
    }

    /** Takes the last byte of the disk, then the room that is left in the store's log. Returns the first refusal. */
    private Api.Reply fill(Api api) {
        takeTheRest();
        return soon().until(() -> api.post("/jobs/query", "{'sql': 'SELECT 1'}"), reply -> reply.status() != 202);
    }

    /** The service writes meanwhile, so the room that was measured may be gone. The disk is then full all the same. */
    private void takeTheRest() {
        try {
            Files.write(
                    disk.resolve("filler"),
                    new byte[(int) disk.toFile().getUsableSpace()],
                    StandardOpenOption.CREATE,
                    StandardOpenOption.APPEND);
        } catch (IOException e) {
            assertThat(e).hasMessageContaining("No space left on device");
        }
    }
}
