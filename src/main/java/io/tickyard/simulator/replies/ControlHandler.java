package io.tickyard.simulator;

import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** Lets another process read the counts and change settings. These requests need no keys and are not counted. */
record ControlHandler(Settings settings, Traffic traffic, PageCache cache) {
    static final String PREFIX = "/simulator/";

    Mono<Void> handle(HttpServerRequest http, HttpServerResponse response) {
        return ReplyWriter.write(answer(http.method().name(), ReceivedRequest.parse(http.uri(), false)), response);
    }

    private Reply answer(String method, ReceivedRequest request) {
        return switch (method + " " + request.path()) {
            case "GET /simulator/stats" -> stats();
            case "DELETE /simulator/stats" -> {
                Reply last = stats();
                traffic.clear();
                cache.resetHits();
                yield last;
            }
            case "GET /simulator/settings" -> change(Map.of());
            case "PUT /simulator/settings" -> change(request.parameters());
            default -> Reply.message(404, "use GET or DELETE /simulator/stats, or GET or PUT /simulator/settings");
        };
    }

    private Reply stats() {
        long cpuMillis = ProcessHandle.current()
                .info()
                .totalCpuDuration()
                .orElse(Duration.ZERO)
                .toMillis();
        return Reply.json(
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

    private Reply change(Map<String, String> changes) {
        try {
            TextSettings.apply(changes, settings);
            return Reply.json(200, Json.write(TextSettings.read(settings)));
        } catch (IllegalArgumentException e) {
            return Reply.message(400, String.valueOf(e.getMessage()));
        }
    }
}
