package io.tickyard.simulator.replies;

import io.netty.handler.codec.http.HttpHeaders;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Faults;
import io.tickyard.simulator.LoggedRequest;
import io.tickyard.simulator.ReceivedRequest;
import io.tickyard.simulator.Route;
import io.tickyard.simulator.Settings;
import io.tickyard.simulator.Traffic;
import io.tickyard.simulator.data.Asset;
import io.tickyard.simulator.data.Market;
import io.tickyard.simulator.data.Nanos;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** Serves the data routes: admits a request on the network thread, and makes its page on a worker. */
public record DataHandler(Market market, Faults faults, Traffic traffic, PageCache cache, Scheduler workers) {
    private static final String KEY_ID = "APCA-API-KEY-ID";
    private static final String SECRET_KEY = "APCA-API-SECRET-KEY";

    public Mono<Void> handle(HttpServerRequest http, HttpServerResponse response) {
        HttpHeaders headers = http.requestHeaders();
        ReceivedRequest request =
                ReceivedRequest.parse(http.uri(), headers.contains(KEY_ID) || headers.contains(SECRET_KEY));
        Runnable leave = traffic.enter();
        return Mono.defer(() -> answer(http, request))
                .onErrorResume(error -> Mono.just(Answer.message(500, "simulator failed: " + error)))
                .flatMap(reply -> {
                    // Leaving after the write would let the client's next request overlap this one in the peak.
                    if (reply.delivery() != Answer.Delivery.STALLED) {
                        leave.run();
                    }
                    return ReplyWriter.write(reply, response);
                })
                .doFinally(signal -> leave.run());
    }

    private Mono<Answer> answer(HttpServerRequest http, ReceivedRequest request) {
        Settings settings = market.settings();
        Instant time = settings.clock().instant();
        Function<Answer, Answer> logged = reply -> {
            traffic.add(new LoggedRequest(request, time, reply.status(), reply.rows()));
            return reply.withHeaders(
                    Map.of("Date", DateTimeFormatter.RFC_1123_DATE_TIME.format(time.atOffset(ZoneOffset.UTC))));
        };
        Optional<Answer> refusal = refuse(http, request);
        if (refusal.isPresent()) {
            return Mono.just(logged.apply(refusal.get()));
        }
        Optional<Map<String, String>> allowance =
                settings.limiter(request.route().orElseThrow()).admit(Nanos.of(time));
        if (allowance.isEmpty()) {
            return Mono.just(logged.apply(Answer.tooManyRequests()));
        }
        boolean gzip = http.requestHeaders().get("Accept-Encoding", "").contains("gzip");
        Exchange exchange = new Exchange(request.route().orElseThrow(), request, gzip, time, market, cache);
        Optional<Fault> fault = faults.strike(request);
        Mono<Answer> reply = Mono.fromSupplier(() -> logged.apply(render(exchange, fault, allowance.get())))
                .subscribeOn(workers)
                .delayUntil(ready -> faults.release(request));
        Duration latency = settings.latency();
        return latency.isZero() ? reply : reply.zipWith(Mono.delay(latency), (ready, tick) -> ready);
    }

    private Optional<Answer> refuse(HttpServerRequest http, ReceivedRequest request) {
        Settings settings = market.settings();
        if ("GET  HTTP/1.1".length() + http.uri().length() > settings.maxRequestLine()) {
            return Optional.of(Answer.html(414));
        }
        Optional<Route> route = request.route();
        if (route.isEmpty()) {
            return Optional.of(Answer.message(404, "Not Found"));
        }
        if (!http.method().name().equals("GET")) {
            return Optional.of(Answer.message(405, "Method Not Allowed"));
        }
        boolean authorized = route.get().asset() == Asset.CRYPTO
                || settings.acceptsKeys(
                        http.requestHeaders().get(KEY_ID), http.requestHeaders().get(SECRET_KEY));
        Answer refusal = route.get().isTrading() ? Answer.message(401, "unauthorized.") : Answer.html(401);
        return authorized ? Optional.empty() : Optional.of(refusal);
    }

    private static Answer render(Exchange exchange, Optional<Fault> fault, Map<String, String> allowance) {
        try {
            Answer reply = fault.isPresent() ? fault.get().apply(exchange) : exchange.page();
            return reply.status() == 200 ? reply.withHeaders(allowance).withHeaders(reply.headers()) : reply;
        } catch (Refusal refusal) {
            return refusal.reply();
        }
    }
}
