package io.tickyard.read;

import static io.tickyard.testing.TableApi.bars;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tickyard.read.rows.ReadLimits;
import io.tickyard.testing.Api;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.StalledRead;
import io.tickyard.testing.TableApi;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.util.FileSystemUtils;

/** Replies that are too large for the sockets' buffers, so that a client can hold one up half-way. */
class LongReadsTest extends ServiceTest {
    private static final String SYMBOLS = "AAPL,MSFT,NVDA,TSLA";

    private static TableApi filled(String name) {
        TableApi table = new TableApi(API, name);
        table.write("sync", "bars", bars("1Min", SYMBOLS, "2024-01-01", "2024-02-29"));
        table.write("sync", "bars", bars("1Min", "XOM", "2024-01-02", "2024-01-02"));
        return table;
    }

    @Test
    void aReplyKeepsItsSnapshotThroughAnOverwriteAndAnExpiry() throws IOException {
        TableApi table = filled("long_kept");
        byte[] before = table.read("format=jsonl").bytes();

        try (StalledRead slow = new StalledRead(API, table.path() + "/rows?format=jsonl")) {
            table.write("overwrite", "bars", bars("1Min", "F", "2024-01-02", "2024-01-02"));
            table.maintain("'operation': 'expireSnapshots', 'olderThan': '0s'");
            table.maintain("'operation': 'removeOrphanFiles', 'olderThan': '0s'");
            assertThat(table.snapshots()).hasSize(2);
            assertThat(Arrays.mismatch(slow.finish(), before)).isEqualTo(-1);
        }
        table.maintain("'operation': 'expireSnapshots', 'olderThan': '0s'");
        assertThat(table.snapshots()).hasSize(1);
    }

    @Test
    void aReplyComesInLargeChunks() throws IOException {
        TableApi table = filled("long_chunks");

        try (Socket socket = new Socket(API.url().getHost(), API.url().getPort())) {
            socket.getOutputStream()
                    .write(("GET " + table.path() + "/rows?format=arrow HTTP/1.1\r\nHost: localhost\r\n\r\n")
                            .getBytes(US_ASCII));
            String firstSize = new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII))
                    .lines()
                    .dropWhile(header -> !header.isEmpty())
                    .skip(1)
                    .findFirst()
                    .orElseThrow();
            assertThat(Integer.parseInt(firstSize, 16)).isEqualTo(128 << 10);
        }
    }

    @Test
    void aReplyThatCannotFinishBreaksItsConnection() throws IOException {
        TableApi table = filled("long_broken");
        Path folder = folderOf(table);

        try (StalledRead slow = new StalledRead(API, table.path() + "/rows?format=jsonl")) {
            FileSystemUtils.deleteRecursively(folder.resolve("data"));
            assertThatThrownBy(slow::finish).isInstanceOf(IOException.class);
        }
        API.delete(table.path()).expect(204);
    }

    @Test
    void aReadOutlivesTheDropOfItsTable() throws IOException {
        TableApi table = filled("long_dropped");
        Path folder = folderOf(table);
        byte[] whole = table.read("format=jsonl").bytes();

        try (StalledRead slow = new StalledRead(API, table.path() + "/rows?format=jsonl")) {
            API.delete(table.path()).expect(204);
            table.read("").expect(404);
            assertThat(Arrays.equals(slow.finish(), whole)).isTrue();
        }
        await().until(() -> Scratch.filesIn(folder).isEmpty());
    }

    private static Path folderOf(TableApi table) {
        return Path.of(table.describe().path("location").asText().replaceFirst("^file:", ""));
    }

    @Test
    void pastTheLimitAReadIsRefusedUntilAClientGoesAway() throws IOException {
        TableApi table = filled("long_limited");
        ReadLimits limits = SERVICE.getBean(ReadLimits.class);
        List<ReadLimits.Share> others =
                Stream.generate(limits::toRead).limit(63).toList();

        try {
            try (StalledRead slow = new StalledRead(API, table.path() + "/rows?format=jsonl")) {
                assertThat(slow.status()).isEqualTo(200);
                Api.Reply refused = table.read("limit=1");
                assertThat(refused.problem(429, "TOO_MANY_READS")).contains("64", "tickyard.reads.max-open");
                assertThat(refused.header("Retry-After")).isEqualTo("1");
            }
            await().until(() -> table.read("limit=1").status() == 200);
        } finally {
            others.forEach(ReadLimits.Share::close);
        }
    }
}
