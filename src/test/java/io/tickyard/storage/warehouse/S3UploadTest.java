package io.tickyard.storage.warehouse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;

class S3UploadTest {
    private static final int PART = 32 << 20;

    /** R2 refuses a body that is sent in signed chunks. */
    @Test
    void anotherServerThanAmazonsGetsPlainBodies() throws IOException {
        byte[] bytes = new byte[PART + 1000];
        new Random(1).nextBytes(bytes);
        List<String> received = new CopyOnWriteArrayList<>();
        List<String> declared = new CopyOnWriteArrayList<>();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String digest = DigestUtils.sha256Hex(exchange.getRequestBody());
            if (exchange.getRequestMethod().equals("PUT")) {
                received.add(digest);
                declared.add(exchange.getRequestHeaders().getFirst("x-amz-content-sha256"));
            }
            byte[] reply = "<Result><UploadId>1</UploadId></Result>".getBytes(UTF_8);
            exchange.sendResponseHeaders(200, reply.length);
            exchange.getResponseBody().write(reply);
            exchange.close();
        });
        server.start();
        try {
            Bucket bucket = new Bucket(
                    "data",
                    new S3Settings("http://127.0.0.1:" + server.getAddress().getPort(), "auto", "key", "secret", null));
            for (int length : List.of(10, bytes.length)) {
                try (WarehouseBackend.Draft file = bucket.create("s3://data/file")) {
                    file.out().write(bytes, 0, length);
                    file.commit();
                }
            }
        } finally {
            server.stop(0);
        }

        assertThat(received)
                .containsExactly(digest(bytes, 0, 10), digest(bytes, 0, PART), digest(bytes, PART, bytes.length))
                .isEqualTo(declared);
    }

    private static String digest(byte[] bytes, int from, int to) {
        return DigestUtils.sha256Hex(Arrays.copyOfRange(bytes, from, to));
    }
}
