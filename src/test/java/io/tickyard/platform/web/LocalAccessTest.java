package io.tickyard.platform.web;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.platform.spark.SparkEngine;
import io.tickyard.testing.ServiceTest;
import java.io.IOException;
import java.net.Socket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Without keys, a web page must not be able to drive the service. */
class LocalAccessTest extends ServiceTest {
    @ParameterizedTest
    @CsvSource({"localhost:8080,200", "127.0.0.1,200", "[::1]:80,200", "rebound.example,403", "127.0.0.1.example,403"})
    void onlyALoopbackHostIsServed(String host, int status) throws IOException {
        try (Socket socket = new Socket(API.url().getHost(), API.url().getPort())) {
            socket.getOutputStream().write(("GET /jobs HTTP/1.1\r\nHost: " + host + "\r\n\r\n").getBytes(US_ASCII));

            assertThat(new String(socket.getInputStream().readNBytes(12), US_ASCII))
                    .isEqualTo("HTTP/1.1 " + status);
        }
    }

    @Test
    void onlyTheServicesOwnOriginIsServed() {
        API.with("Origin", API.url().toString()).get("/jobs").expect(200);
        API.with("Origin", "https://other.example").post("/jobs/bars", "{}").problem(403, "FORBIDDEN");
        API.with("Origin", "http://127.0.0.1:1").get("/jobs").problem(403, "FORBIDDEN");
        API.with("Origin", "null").get("/jobs").problem(403, "FORBIDDEN");
    }

    @Test
    void nothingShowsTheSettings() {
        API.get("/actuator/env").problem(404, "NOT_FOUND");
        API.get("/actuator/heapdump").problem(404, "NOT_FOUND");
        assertThat(SERVICE.getBean(SparkEngine.class)
                        .session()
                        .sparkContext()
                        .uiWebUrl()
                        .isEmpty())
                .isTrue();
    }
}
