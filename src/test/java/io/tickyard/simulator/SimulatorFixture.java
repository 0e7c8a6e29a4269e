package io.tickyard.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.replies.Json;
import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** One simulator for each test class, reset for each test, and a plain client for it. */
abstract class SimulatorFixture {
    static final Instant START = Instant.parse("2024-03-05T05:00:00Z");
    static final Instant END = Instant.parse("2024-03-06T04:59:59.999999999Z");
    static final String DAY = "&start=" + START + "&end=" + END;
    static final String TRADES = "/v2/stocks/trades?symbols=IBM&limit=50" + DAY;
    static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    static AlpacaSimulator simulator;

    @BeforeAll
    static void start() {
        simulator = AlpacaSimulator.start();
    }

    @AfterAll
    static void stop() {
        simulator.close();
    }

    @BeforeEach
    void reset() {
        simulator.reset();
    }

    static HttpRequest.Builder anonymous(String target) {
        return HttpRequest.newBuilder(URI.create(simulator.url() + target)).timeout(Duration.ofSeconds(20));
    }

    static HttpRequest.Builder request(String target) {
        return anonymous(target)
                .header("APCA-API-KEY-ID", AlpacaSimulator.KEY_ID)
                .header("APCA-API-SECRET-KEY", AlpacaSimulator.SECRET_KEY);
    }

    static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return CLIENT.send(request.build(), BodyHandlers.ofString());
    }

    static HttpResponse<String> get(String target) throws Exception {
        return send(request(target));
    }

    static String gunzip(String target) throws Exception {
        byte[] body = CLIENT.send(
                        request(target).header("Accept-Encoding", "gzip").build(), BodyHandlers.ofByteArray())
                .body();
        try (GZIPInputStream stream = new GZIPInputStream(new ByteArrayInputStream(body))) {
            return new String(stream.readAllBytes(), UTF_8);
        }
    }

    static JsonNode json(String target) throws Exception {
        HttpResponse<String> response = get(target);
        assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
        return Json.MAPPER.readTree(response.body());
    }

    static String following(String target, JsonNode page) {
        return target + "&page_token="
                + URLEncoder.encode(page.get("next_page_token").asText(), UTF_8);
    }

    /** Reads every page, and returns the records by key. */
    static Map<String, List<JsonNode>> readAll(Route route, String query) throws Exception {
        Map<String, List<JsonNode>> records = new TreeMap<>();
        String target = route.path() + "?" + query;
        for (JsonNode page = json(target); ; page = json(following(target, page))) {
            for (Map.Entry<String, JsonNode> group : page.get(route.dataKey()).properties()) {
                group.getValue().forEach(records.computeIfAbsent(group.getKey(), key -> new ArrayList<>())::add);
            }
            if (page.get("next_page_token").isNull()) {
                return records;
            }
        }
    }

    static Map<String, List<JsonNode>> byKey(List<ExpectedRecord> records) {
        return records.stream()
                .collect(Collectors.groupingBy(
                        ExpectedRecord::symbol,
                        Collectors.mapping(record -> Json.parseLeniently(record.json()), Collectors.toList())));
    }

    static List<JsonNode> expected(Route route, Map<String, String> parameters, String symbol) {
        return byKey(simulator.expected(route, parameters, List.of(symbol), START, END))
                .getOrDefault(symbol, List.of());
    }
}
