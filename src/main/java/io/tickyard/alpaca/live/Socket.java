package io.tickyard.alpaca.live;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** One WebSocket, read by one thread. It takes frames from the network only as fast as they are read. */
final class Socket implements AutoCloseable {
    static final Duration REPLY_TIMEOUT = Duration.ofSeconds(15);
    private static final int FRAMES_AHEAD = 256;
    private static final int LARGEST_FRAME = 16 << 20;
    private static final HttpClient HTTP =
            HttpClient.newBuilder().connectTimeout(REPLY_TIMEOUT).build();

    private final BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();
    private final WebSocket socket;

    /** A frame's text, or if {@code isEnd} why no more will come. */
    private record Arrival(String text, boolean isEnd) {}

    Socket(URI address) throws Interruption, InterruptedException {
        CompletableFuture<WebSocket> opening = HTTP.newWebSocketBuilder()
                .header("User-Agent", "Tickyard")
                .connectTimeout(REPLY_TIMEOUT)
                .buildAsync(address, new Receiver());
        try {
            this.socket = finish(opening);
        } catch (Interruption | InterruptedException e) {
            // A connection that opens after all would hold the account's one place.
            var unused = opening.thenAccept(WebSocket::abort);
            throw e;
        }
    }

    void send(String text) throws Interruption, InterruptedException {
        finish(socket.sendText(text, true));
    }

    /** The next frame, if one comes in time. */
    Optional<String> receive(Duration patience) throws Interruption, InterruptedException {
        Arrival arrival = arrivals.poll(patience.toNanos(), TimeUnit.NANOSECONDS);
        if (arrival == null) {
            return Optional.empty();
        }
        if (arrival.isEnd) {
            throw new Interruption(arrival.text);
        }
        socket.request(1);
        return Optional.of(arrival.text);
    }

    private static WebSocket finish(Future<WebSocket> step) throws Interruption, InterruptedException {
        try {
            return step.get(REPLY_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw new Interruption("no answer within " + REPLY_TIMEOUT.toSeconds() + " s");
        } catch (ExecutionException e) {
            throw new Interruption(describe(Objects.requireNonNullElse(e.getCause(), e)));
        }
    }

    private static String describe(Throwable failure) {
        if (failure instanceof WebSocketHandshakeException refusal) {
            return "the connection was refused with HTTP "
                    + refusal.getResponse().statusCode();
        }
        return failure.getClass().getSimpleName() + (failure.getMessage() == null ? "" : ": " + failure.getMessage());
    }

    /** Says goodbye first: after a bare cut, Alpaca can refuse new connections for a minute and a half. */
    @Override
    public void close() {
        socket.sendClose(WebSocket.NORMAL_CLOSURE, "")
                .orTimeout(1, TimeUnit.SECONDS)
                .exceptionally(alreadyGone -> socket)
                .join()
                .abort();
    }

    private final class Receiver implements WebSocket.Listener {
        private final StringBuilder frame = new StringBuilder();

        @Override
        public void onOpen(WebSocket opened) {
            opened.request(FRAMES_AHEAD);
        }

        @Override
        public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
            if (frame.append(part).length() > LARGEST_FRAME) {
                arrivals.add(new Arrival("a frame is over " + (LARGEST_FRAME >> 20) + " MB", true));
                from.abort();
            } else if (last) {
                arrivals.add(new Arrival(frame.toString(), false));
                frame.setLength(0);
            } else {
                from.request(1);
            }
            return null;
        }

        @Override
        public @Nullable CompletionStage<?> onClose(WebSocket from, int status, String reason) {
            arrivals.add(new Arrival("the connection was closed with status " + status, true));
            return null;
        }

        @Override
        public void onError(WebSocket from, Throwable failure) {
            arrivals.add(new Arrival(describe(failure), true));
        }
    }
}
