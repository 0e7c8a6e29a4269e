package io.tickyard.demo;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.platform.web.Greeting;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.annotation.Profile;
import org.springframework.context.event.EventListener;
import org.springframework.http.MediaType;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.stereotype.Component;
import org.springframework.web.client.RestClient;

/** Runs one extraction through the public API, and prints its first rows and where to go next. */
@Component
@Profile("demo")
final class SampleJob {
    private static final String REQUEST = """
            {"symbols": ["AAPL", "MSFT"], "timeframe": "1Min", "start": "2024-03-04", "end": "2024-03-08"}""";
    private static final List<String> COLUMNS = List.of("symbol", "time", "open", "high", "low", "close", "volume");
    private static final String LINE = "  %-7s %-21s %9s %9s %9s %9s %8s%n";

    private final Greeting service;
    private final String key;

    SampleJob(Greeting service, @Value("${tickyard.api-keys[0]:${tickyard.api-keys:}}") String keys) {
        this.service = service;
        this.key = keys.replaceFirst(",.*", "").strip();
    }

    @EventListener(ApplicationReadyEvent.class)
    void run() {
        RestClient api = RestClient.builder()
                .requestFactory(new JdkClientHttpRequestFactory())
                .baseUrl(service.url())
                .defaultHeaders(headers -> headers.setBearerAuth(key))
                .build();
        JsonNode job = Objects.requireNonNull(api.post()
                .uri("/jobs/bars?wait=2m")
                .contentType(MediaType.APPLICATION_JSON)
                .body(REQUEST)
                .retrieve()
                .body(JsonNode.class));
        String path = job.at("/links/self").asText();
        JsonNode preview = Objects.requireNonNull(
                api.get().uri(path + "/rows?limit=5").retrieve().body(JsonNode.class));

        StringBuilder text = new StringBuilder(String.format(
                Locale.ROOT,
                "%nPOST /jobs/bars %s%n%s: %,d rows of SIMULATED data%n%n",
                REQUEST,
                job.path("state").asText(),
                job.at("/result/rows").asLong()));
        text.append(LINE.formatted(COLUMNS.toArray()));
        for (JsonNode row : preview.path("rows")) {
            text.append(LINE.formatted(
                    COLUMNS.stream().map(column -> row.path(column).asText()).toArray()));
        }
        System.out.println(text.append("""

                One call   curl '%1$s/data/bars?symbols=AAPL&timeframe=1Day&start=2024-01-01&format=csv'
                The job    %1$s%2$s
                Parquet    %1$s%2$s/result
                Arrow      %1$s%2$s/result?format=arrow
                Live data  curl %1$s/streams -H 'Content-Type: application/json' \\
                               -d '{"source": {"type": "alpaca", "feed": "sip", "symbols": ["AAPL"]}, "trigger": "2s"}'
                Try more   %1$s/swagger-ui.html

                Serving until Ctrl-C.""".formatted(service.url(), path)));
    }
}
