package io.tickyard.system;

import static io.tickyard.testing.TableApi.bars;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api.Job;
import io.tickyard.testing.TableApi;
import java.io.InputStream;
import java.net.URI;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;

class ManyReadersIT extends PackagedService {
    /** Fifty merges of twelve files each would need several times this heap. */
    @Test
    void fiftyClientsAtOnceAllGetEveryRowFromASmallHeap() throws Exception {
        TableApi table = new TableApi(
                service.jvmFlags("-Xmx512m", "-XX:+ExitOnOutOfMemoryError")
                        .start()
                        .api(),
                "minutes");
        Job sync = table.write("sync", "bars", bars("1Min", "AAPL,MSFT", "2024-01-01", "2024-12-31"));
        byte[] whole = table.read("format=arrow").bytes();
        assertThat(table.read("format=csv&columns=volume").text()).hasLineCount(1 + (int) sync.rows());

        Callable<String> client = () -> {
            try (InputStream in = URI.create(table.api().url() + table.path() + "/rows?format=arrow")
                    .toURL()
                    .openStream()) {
                return DigestUtils.sha256Hex(in);
            }
        };
        ExecutorService clients = Executors.newCachedThreadPool();
        try {
            for (Future<String> digest : clients.invokeAll(Collections.nCopies(50, client))) {
                assertThat(digest.get()).isEqualTo(DigestUtils.sha256Hex(whole));
            }
        } finally {
            clients.shutdownNow();
        }
        assertThat(service.log()).doesNotContain("ERROR");
    }
}
