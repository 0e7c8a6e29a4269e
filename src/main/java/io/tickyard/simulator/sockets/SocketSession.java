package io.tickyard.simulator.sockets;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.extensions.WebSocketExtensionEncoder;
import io.tickyard.simulator.Plan;
import io.tickyard.simulator.Settings;
import io.tickyard.simulator.Sockets;
import io.tickyard.simulator.data.Market;
import io.tickyard.simulator.data.Row;
import io.tickyard.simulator.replies.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import reactor.core.publisher.Mono;
import reactor.netty.http.websocket.WebsocketInbound;
import reactor.netty.http.websocket.WebsocketOutbound;

/** One connection to the live stream. Its state changes only on its channel's event loop. */
public final class SocketSession {
    private static final List<String> CHANNELS =
            List.of("trades", "quotes", "bars", "updatedBars", "dailyBars", "statuses", "lulds");
    private static final Map<Integer, String> ERRORS = Map.of(
            400, "invalid syntax",
            401, "not authenticated",
            402, "auth failed",
            403, "already authenticated",
            404, "auth timeout",
            405, "symbol limit exceeded",
            406, "connection limit exceeded",
            407, "slow client",
            409, "insufficient subscription",
            410, "invalid subscribe action for this feed");
    private static final int FREE_PLAN_SYMBOLS = 30;
    private static final int MESSAGES_A_FRAME = 1000;
    private static final int TICK_MILLIS = 10;
    private static final long LARGEST_BACKLOG = 16 << 20;

    private final SocketFeed feed;
    private final Market market;
    private final Sockets sockets;
    private final CompletableFuture<Channel> channel = new CompletableFuture<>();
    private volatile Map<String, Set<String>> subscriptions = Map.of();
    private volatile boolean silent;
    private boolean authenticated;
    private long sentThrough;

    public SocketSession(SocketFeed feed, Market market, Sockets sockets) {
        this.feed = feed;
        this.market = market;
        this.sockets = sockets;
    }

    public Mono<Void> serve(WebsocketInbound in, WebsocketOutbound out) {
        out.withConnection(connection -> channel.complete(connection.channel()));
        var loop = channel.join().eventLoop();
        List<Future<?>> timers = List.of(
                loop.scheduleWithFixedDelay(this::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS),
                loop.scheduleWithFixedDelay(this::ping, 54, 54, TimeUnit.SECONDS),
                loop.schedule(this::requireAuthentication, 10, TimeUnit.SECONDS));
        send("[{\"T\":\"success\",\"msg\":\"connected\"}]");
        return in.aggregateFrames(1 << 20)
                .receiveFrames()
                .filter(frame -> !(frame instanceof PongWebSocketFrame))
                .doOnNext(frame -> answer(frame.content().toString(UTF_8)))
                .then()
                .onErrorComplete()
                .doFinally(signal -> {
                    timers.forEach(timer -> timer.cancel(false));
                    sockets.leave(feed, this);
                });
    }

    private void answer(String text) {
        if (text.length() > sockets.largestRequest()) {
            write(new CloseWebSocketFrame(WebSocketCloseStatus.MESSAGE_TOO_BIG));
            cut();
            return;
        }
        JsonNode request = Json.parseLeniently(text);
        switch (request.path("action").asText()) {
            case "auth" -> authenticate(request);
            case "subscribe" -> change(request, Set::addAll);
            case "unsubscribe" -> change(request, Set::removeAll);
            default -> error(400);
        }
    }

    private void authenticate(JsonNode request) {
        if (authenticated) {
            error(403);
            return;
        }
        Settings settings = market.settings();
        Optional<Integer> fault = Optional.empty();
        if (!settings.acceptsKeys(
                request.path("key").asText(), request.path("secret").asText())) {
            fault = Optional.of(402);
        } else if (settings.plan() == Plan.FREE && Set.of("sip", "boats").contains(feed.name())) {
            fault = Optional.of(409);
        }
        sockets.admit(feed, this, fault).ifPresentOrElse(this::closeWith, () -> {
            authenticated = true;
            sentThrough = feed.now(settings);
            send("[{\"T\":\"success\",\"msg\":\"authenticated\"}]");
        });
    }

    private void requireAuthentication() {
        if (!authenticated) {
            closeWith(404);
        }
    }

    /** A change that is refused leaves the subscriptions as they were. */
    private void change(JsonNode request, BiConsumer<Set<String>, Set<String>> action) {
        Map<String, Set<String>> next = new TreeMap<>();
        for (String name : CHANNELS) {
            Set<String> named = new HashSet<>();
            request.path(name).forEach(symbol -> named.add(symbol.asText()));
            Set<String> symbols = new TreeSet<>(subscribed(name));
            action.accept(symbols, named);
            if (!symbols.isEmpty()) {
                next.put(name, symbols);
            }
        }
        Optional<Integer> refusal = refusal(request, next);
        if (refusal.isPresent()) {
            error(refusal.get());
            return;
        }
        tick();
        subscriptions = next;
        Map<String, Object> reply = new LinkedHashMap<>(Map.of("T", "subscription"));
        reply.putAll(next);
        send(Json.write(List.of(reply)));
    }

    private Optional<Integer> refusal(JsonNode request, Map<String, Set<String>> next) {
        if (!authenticated) {
            return Optional.of(401);
        }
        if (request.properties().stream()
                .map(Map.Entry::getKey)
                .anyMatch(key -> !key.equals("action") && !CHANNELS.contains(key))) {
            return Optional.of(410);
        }
        if (next.values().stream()
                .flatMap(Set::stream)
                .anyMatch(symbol -> !symbol.equals("*") && !feed.asset().isWellFormed(symbol))) {
            return Optional.of(400);
        }
        Set<String> limited = new HashSet<>(next.getOrDefault("trades", Set.of()));
        limited.addAll(next.getOrDefault("quotes", Set.of()));
        boolean tooMany = limited.size() > FREE_PLAN_SYMBOLS || limited.contains("*");
        return market.settings().plan() == Plan.FREE && tooMany ? Optional.of(405) : Optional.empty();
    }

    private void tick() {
        long now = feed.now(market.settings());
        if (!authenticated || silent || now <= sentThrough) {
            return;
        }
        if (channel.join().bytesBeforeWritable() > LARGEST_BACKLOG) {
            silent = true;
            closeWith(407);
            return;
        }
        List<Row> due = new ArrayList<>();
        subscriptions.forEach((name, symbols) -> due.addAll(feed.messages(market, name, symbols, sentThrough, now)));
        sentThrough = now;
        due.sort(Comparator.comparingLong(Row::time));
        for (int from = 0; from < due.size(); from += MESSAGES_A_FRAME) {
            send(due.subList(from, Math.min(due.size(), from + MESSAGES_A_FRAME)).stream()
                    .map(Row::json)
                    .collect(Collectors.joining(",", "[", "]")));
        }
    }

    private void error(int code) {
        send("[{\"T\":\"error\",\"code\":" + code + ",\"msg\":\"" + ERRORS.getOrDefault(code, "internal error")
                + "\"}]");
    }

    private void closeWith(int code) {
        error(code);
        write(new CloseWebSocketFrame());
        cut();
    }

    public Set<String> subscribed(String name) {
        return subscriptions.getOrDefault(name, Set.of());
    }

    public boolean isCompressed() {
        return channel.join().pipeline().get(WebSocketExtensionEncoder.class) != null;
    }

    public void send(String text) {
        write(new TextWebSocketFrame(text));
    }

    public void ping() {
        write(new PingWebSocketFrame());
    }

    public void silence() {
        silent = true;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Either way the connection is gone.
    public void cut() {
        sockets.leave(feed, this);
        channel.join().close();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A write fails only once the connection is gone.
    private void write(Object frame) {
        channel.join().writeAndFlush(frame);
    }
}
