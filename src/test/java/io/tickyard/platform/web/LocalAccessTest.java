package io.tickyard.platform.web;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.engine.SparkEngine;
import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Without keys, a web page must not be able to drive the service. */
class LocalAccessTest extends ServiceTest {
    private static final Api BROWSER = API.with("User-Agent", "Mozilla/5.0").with("Accept-Language", "en");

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
    void anotherSitesPageReachesOnlyTheConsole() {
        new TableApi(API, "out_of_reach").write("sync", "bars", TableApi.bars("1Day", "F", "2024-03-04", "2024-03-08"));
        ALPACA.traffic().clear();
        String adjusted = "/tables/out_of_reach/rows?adjustment=split";

        for (Api page : List.of(
                BROWSER.with("Sec-Fetch-Site", "cross-site"),
                BROWSER.with("Sec-Fetch-Site", "same-site"),
                BROWSER.with("Sec-Fetch-Site", "none").with("Sec-Purpose", "prefetch"),
                BROWSER.with("Referer", "http://localhost.example/"),
                BROWSER)) {
            for (String path : List.of(adjusted, "/tables/out_of_reach/factors", "/jobs", "/a-route-to-come")) {
                assertThat(page.get(path).problem(403, "FORBIDDEN")).contains("another site");
                page.send("HEAD", path, BodyPublishers.noBody()).expect(403);
            }
            List.of("/", "/console/main.js", "/swagger-ui/index.html", "/actuator/health/liveness")
                    .forEach(path -> page.get(path).expect(200));
        }
        assertThat(ALPACA.traffic().log()).isEmpty();

        for (Api user : List.of(
                API.with("User-Agent", "Python-urllib/3.11"),
                API.with("User-Agent", "Mozilla/5.0 (Windows NT 10.0) PowerShell/7.4"),
                API.with("User-Agent", "node").with("Accept-Language", "*").with("Sec-Fetch-Mode", "cors"),
                BROWSER.with("Sec-Fetch-Site", "none"),
                BROWSER.with("Sec-Fetch-Site", "same-origin"),
                BROWSER.with("Referer", API.url() + "/"))) {
            assertThat(user.get(adjusted).rows()).hasSize(5);
        }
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
