package io.tickyard.simulator.replies;

import io.tickyard.simulator.ReceivedRequest;
import io.tickyard.simulator.Settings;
import io.tickyard.simulator.TextSettings;
import io.tickyard.simulator.Traffic;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** Lets another process read the counts and change settings. These requests need no keys and are not counted. */
public record ControlHandler(Settings settings, Traffic traffic, PageCache cache) {
    public static final String PREFIX = "/simulator/";

    public Mono<Void> handle(HttpServerRequest http, HttpServerResponse response) {
        return ReplyWriter.write(answer(http.method().name(), ReceivedRequest.parse(http.uri(), false)), response);
    }

    private Answer answer(String method, ReceivedRequest request) {
        return switch (method + " " + request.path()) {
            case "GET /simulator/stats" -> stats();
            case "DELETE /simulator/stats" -> {
                Answer last = stats();
                traffic.clear();
                cache.resetHits();
                yield last;
            }
            case "GET /simulator/settings" -> change(Map.of());
            case "PUT /simulator/settings" -> change(request.parameters());
            default -> Answer.message(404, "use GET or DELETE /simulator/stats, or GET or PUT /simulator/settings");
        };
    }

    private Answer stats() {
        long cpuMillis = ProcessHandle.current()
                .info()
                .totalCpuDuration()
                .orElse(Duration.ZERO)
                .toMillis();
        return Answer.json(
                200,
                Json.write(new TreeMap<>(Map.of(
                        "requests", traffic.requests(),
                        "rows", traffic.rows(),
                        "countsByStatus", traffic.countsByStatus(),
                        "inFlight", traffic.inFlight(),
                        "peakInFlight", traffic.peakInFlight(),
                        "cacheHits", cache.hits(),
                        "processCpuMillis", cpuMillis))));
    }

    private Answer change(Map<String, String> changes) {
        try {
            TextSettings.apply(changes, settings);
            return Answer.json(200, Json.write(TextSettings.read(settings)));
        } catch (IllegalArgumentException e) {
            return Answer.message(400, String.valueOf(e.getMessage()));
        }
    }
}
