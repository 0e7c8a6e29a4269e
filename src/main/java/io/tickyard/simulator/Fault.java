package io.tickyard.simulator;

import io.tickyard.simulator.data.Nanos;
import io.tickyard.simulator.replies.Answer;
import io.tickyard.simulator.replies.Exchange;
import io.tickyard.simulator.replies.RateLimiter;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** One way for a reply to go wrong; see {@link Faults}. */
public final class Fault {
    @FunctionalInterface
    private interface Effect {
        Answer apply(Exchange exchange);
    }

    private final String name;
    private final Effect effect;

    private Fault(String name, Effect effect) {
        this.name = name;
        this.effect = effect;
    }

    /** Answers 429 with no hint of when to try again. */
    public static Fault tooManyRequests() {
        return new Fault("429", exchange -> Answer.tooManyRequests());
    }

    /** Answers 429 with {@code Retry-After} and the {@code X-RateLimit} headers, rounded up to whole seconds. */
    public static Fault tooManyRequests(Duration retryAfter) {
        long wait = retryAfter.toNanos();
        return new Fault(
                "429 for " + retryAfter,
                exchange -> Answer.tooManyRequests()
                        .withHeaders(RateLimiter.headers(
                                exchange.market().settings().rateLimit().limit(), 0, Nanos.of(exchange.time()) + wait))
                        .withHeaders(Map.of("Retry-After", Long.toString((wait + Nanos.SECOND - 1) / Nanos.SECOND))));
    }

    /** Answers with a proxy's HTML page for a status such as 500, 502 or 503. */
    public static Fault serverError(int status) {
        return new Fault(status + " in HTML", exchange -> Answer.html(status));
    }

    /** Resets the connection without a reply. */
    public static Fault connectionReset() {
        return new Fault(
                "connection reset", exchange -> Answer.json(0, "").spoiled(new byte[0], Answer.Delivery.RESET));
    }

    /** Announces the whole page, sends half of it and closes the connection. */
    public static Fault truncatedBody() {
        return halfOfPage("truncated body", Answer.Delivery.CUT_SHORT);
    }

    /** Sends half of the page, then nothing until the client gives up. */
    public static Fault stalledBody() {
        return halfOfPage("stalled body", Answer.Delivery.STALLED);
    }

    /** Sends a gzip body whose second half is garbage, whether or not gzip was asked for. */
    public static Fault badGzip() {
        return new Fault("bad gzip", exchange -> {
            Answer page = exchange.gzippedPage();
            byte[] bytes = page.bytes().clone();
            Arrays.fill(bytes, bytes.length / 2, bytes.length, (byte) 0xFF);
            return page.spoiled(bytes, Answer.Delivery.WHOLE);
        });
    }

    /** Answers 200 with HTML. */
    public static Fault notJson() {
        return new Fault(
                "not JSON", exchange -> Answer.of(200, "text/html", "<html><body>Down for maintenance</body></html>"));
    }

    /** Answers 200 with a null page token and nothing else. */
    public static Fault missingDataKey() {
        return new Fault("missing data key", exchange -> Answer.json(200, "{\"next_page_token\":null}"));
    }

    /** Answers with no rows, and a new token that leads to the page that was asked for. */
    public static Fault emptyPage() {
        return new Fault("empty page", Exchange::detour);
    }

    /** Answers with the page and a token that, even after the fault is cleared, gets that page and token again. */
    public static Fault repeatingToken() {
        return new Fault("repeating token", Exchange::stuckPage);
    }

    /** Answers as if the request had other parameters: those that {@code change} leaves in a copy of its own. */
    public static Fault rewritingRequest(Consumer<Map<String, String>> change) {
        return new Fault(
                "rewritten request", exchange -> exchange.changed(change).page());
    }

    /** Answers with what {@code change} makes of the page's JSON. */
    public static Fault rewritingReply(UnaryOperator<String> change) {
        return new Fault("rewritten reply", exchange -> Answer.json(200, change.apply(exchange.json())));
    }

    /** Answers 302. */
    public static Fault redirect(URI location) {
        return new Fault(
                "redirect to " + location,
                exchange -> Answer.html(302).withHeaders(Map.of("Location", location.toString())));
    }

    /** Answers with this status and body, labelled as JSON. */
    public static Fault reply(int status, String body) {
        return reply(status, body, Map.of());
    }

    /** Answers with this status, body and headers; the content type is JSON unless {@code Content-Type} is given. */
    public static Fault reply(int status, String body, Map<String, String> headers) {
        Answer reply = Answer.json(status, body).withHeaders(headers);
        return new Fault("reply " + status, exchange -> reply);
    }

    @Override
    public String toString() {
        return name;
    }

    public Answer apply(Exchange exchange) {
        return effect.apply(exchange);
    }

    private static Fault halfOfPage(String name, Answer.Delivery delivery) {
        return new Fault(name, exchange -> {
            Answer page = exchange.page();
            return page.spoiled(page.bytes(), delivery);
        });
    }
}
