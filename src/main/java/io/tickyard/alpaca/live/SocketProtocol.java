package io.tickyard.alpaca.live;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.alpaca.Credentials;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Alpaca's protocol on one socket: requests and their replies, while data keeps arriving in between. */
final class SocketProtocol {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Alpaca does not state its limit. Its own SDK keeps frames within 32 KiB. */
    private static final int LARGEST_REQUEST = 8 << 10;

    private final Socket socket;
    private final Feed feed;
    private final Credentials credentials;
    private final Consumer<List<LiveMessage>> data;
    private final Frames frames = new Frames();
    private final Deque<LiveMessage> unread = new ArrayDeque<>();
    private ChannelSymbols subscribed = ChannelSymbols.NONE;

    SocketProtocol(Socket socket, Feed feed, Credentials credentials, Consumer<List<LiveMessage>> data) {
        this.socket = socket;
        this.feed = feed;
        this.credentials = credentials;
        this.data = data;
    }

    void authenticate() throws Interruption, InterruptedException {
        expect("success");
        socket.send(text(Map.of("action", "auth", "key", credentials.keyId(), "secret", credentials.secret())));
        expect("success");
    }

    /** Waits for the confirmation. A refusal is thrown, and leaves the pieces before it subscribed. */
    void subscribe(ChannelSymbols wanted) throws Interruption, InterruptedException {
        for (ChannelSymbols piece : wanted.pieces(LARGEST_REQUEST)) {
            request("subscribe", piece);
            subscribed = subscribed.plus(piece);
        }
    }

    /** Unsubscribes from all else. A refusal is no listener's fault, so it only ends the connection. */
    void keepOnly(ChannelSymbols wanted) throws Interruption, InterruptedException {
        try {
            for (ChannelSymbols piece : subscribed.minus(wanted).pieces(LARGEST_REQUEST)) {
                request("unsubscribe", piece);
                subscribed = subscribed.minus(piece);
            }
        } catch (TickyardException e) {
            throw interruption(e);
        }
    }

    /** Has Alpaca confirm what it has confirmed before, which shows that the connection is alive. */
    void probe() throws Interruption, InterruptedException {
        try {
            request("subscribe", subscribed.pieces(1).get(0));
        } catch (TickyardException e) {
            throw interruption(e);
        }
    }

    private void request(String action, ChannelSymbols piece) throws Interruption, InterruptedException {
        Map<String, Object> request = new LinkedHashMap<>(Map.of("action", action));
        request.putAll(piece.byChannel());
        socket.send(text(request));
        expect("subscription");
    }

    private static Interruption interruption(TickyardException refusal) {
        return new Interruption(refusal.reason().replaceFirst("\\.$", ""));
    }

    /**
     * Hands on the data of the next frame, if one comes in time. An error here answers no request, so it only ends the
     * connection. If it is meant, the next connection will be refused.
     */
    void listen(Duration patience) throws Interruption, InterruptedException {
        try {
            nextReply(patience);
        } catch (TickyardException e) {
            throw interruption(e);
        }
    }

    private void expect(String type) throws Interruption, InterruptedException {
        long deadline = System.nanoTime() + Socket.REPLY_TIMEOUT.toNanos();
        while (!nextReply(Duration.ofNanos(deadline - System.nanoTime())).equals(type)) {
            if (System.nanoTime() - deadline > 0) {
                throw new Interruption("no reply within " + Socket.REPLY_TIMEOUT.toSeconds() + " s");
            }
        }
    }

    /** Hands on data up to the next reply or the frame's end, and returns the reply's type; empty if there is none. */
    private String nextReply(Duration patience) throws Interruption, InterruptedException {
        if (unread.isEmpty()) {
            socket.receive(patience).map(frames::split).ifPresent(unread::addAll);
        }
        List<LiveMessage> messages = new ArrayList<>(unread.size());
        while (!unread.isEmpty() && !unread.getFirst().isControl()) {
            messages.add(unread.removeFirst());
        }
        if (!messages.isEmpty()) {
            data.accept(messages);
        }
        LiveMessage reply = unread.poll();
        if (reply != null && reply.type().equals("error")) {
            raise(reply);
        }
        return reply == null ? "" : reply.type();
    }

    /** Throws a {@link TickyardException} for an error that trying again cannot cure. */
    private void raise(LiveMessage message) throws Interruption {
        JsonNode error;
        try {
            error = JSON.readTree(message.json());
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
        int code = error.path("code").asInt();
        String said = "Alpaca answered " + code + " "
                + TickyardException.quote(credentials.hideIn(error.path("msg").asText()));
        switch (code) {
            case 402 ->
                throw new TickyardException(
                        ErrorCode.ALPACA_KEYS_REFUSED,
                        said + ": it refuses the keys. Check " + credentials.settings() + ".");
            case 405 ->
                throw new TickyardException(
                        ErrorCode.LIMIT_EXCEEDED,
                        said
                                + ": the plan allows fewer symbols (30 on the free plan, for all streams on a feed together)."
                                + " Ask for fewer, or stop another stream.");
            case 409 ->
                throw new TickyardException(
                        ErrorCode.ALPACA_FORBIDDEN,
                        said + ": the plan does not include the feed " + feed.name()
                                + ", or one of these channels. The free plan has iex, delayed_sip and overnight.");
            case 400, 410 ->
                throw new TickyardException(
                        ErrorCode.ALPACA_BAD_REQUEST,
                        said + ": check the symbols and channels for the feed " + feed.name() + ".");
            case 406 ->
                throw new Interruption(
                        said
                                + ": another program holds this account's one connection to the feed, or a dropped one has yet to time out");
            default -> throw new Interruption(said);
        }
    }

    private static String text(Map<String, Object> request) {
        return JSON.valueToTree(request).toString();
    }
}
