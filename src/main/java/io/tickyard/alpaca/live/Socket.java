package io.tickyard.alpaca.live;

import io.netty.channel.Channel;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshakeException;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.resolver.DefaultAddressResolverGroup;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.client.WebsocketClientSpec;
import reactor.netty.http.websocket.WebsocketInbound;

/**
 * One WebSocket, read by one thread. It takes frames from the network only as fast as they are read.
 *
 * <p>The JDK's own client will not do: it never reports a connection that ends while it is handing on a frame.
 */
final class Socket implements AutoCloseable {
    static final Duration REPLY_TIMEOUT = Duration.ofSeconds(15);
    private static final int FRAMES_AHEAD = 256;
    private static final int LARGEST_FRAME = 16 << 20;
    private static final String CLOSED = "the connection was closed";

    private final BlockingQueue<Received> arrivals = new LinkedBlockingQueue<>();
    private final CompletableFuture<Channel> opening = new CompletableFuture<>();
    private final Receiver receiver = new Receiver();
    private final Channel channel;

    /** A frame's text, or if it has an {@code end}, why no more will come. */
    private record Received(String text, Interruption.@Nullable InterruptionCause end) {
        /** Netty's own limit is on the size before a frame is inflated. */
        static Received of(TextWebSocketFrame frame) {
            return frame.content().readableBytes() > LARGEST_FRAME
                    ? new Received(
                            "Max frame length of " + LARGEST_FRAME + " has been exceeded",
                            Interruption.InterruptionCause.FAILURE)
                    : new Received(frame.text(), null);
        }

        static Received closed(WebSocketCloseStatus status) {
            return new Received(
                    CLOSED + " with status " + status.code(),
                    status.equals(WebSocketCloseStatus.MESSAGE_TOO_BIG)
                            ? Interruption.InterruptionCause.REQUEST_TOO_LARGE
                            : Interruption.InterruptionCause.FAILURE);
        }
    }

    Socket(URI address, boolean offersCompression) throws Interruption, InterruptedException {
        HttpClient.newConnection()
                .resolver(DefaultAddressResolverGroup.INSTANCE)
                .proxyWithSystemProperties()
                .disableRetry(true)
                .headers(headers -> headers.set(HttpHeaderNames.USER_AGENT, "Tickyard"))
                .websocket(WebsocketClientSpec.builder()
                        .maxFramePayloadLength(LARGEST_FRAME)
                        .compress(offersCompression)
                        .compressionAllowClientNoContext(true)
                        .build())
                .uri(address)
                .handle((inbound, outbound) -> {
                    outbound.withConnection(connection -> opening.complete(connection.channel()));
                    return read(inbound);
                })
                .subscribe(receiver);
        try {
            this.channel = finish(opening);
        } catch (Interruption | InterruptedException e) {
            // A connection that opens after all would hold the account's one place.
            receiver.dispose();
            throw e;
        }
    }

    private static Flux<Received> read(WebsocketInbound in) {
        return in.aggregateFrames(LARGEST_FRAME)
                .receiveFrames()
                .ofType(TextWebSocketFrame.class)
                .map(Received::of)
                .concatWith(in.receiveCloseStatus().map(Received::closed));
    }

    void send(String text) throws Interruption, InterruptedException {
        finish(channel.writeAndFlush(new TextWebSocketFrame(text)));
    }

    /** The next frame, if one comes in time. */
    Optional<String> receive(Duration patience) throws Interruption, InterruptedException {
        Received arrival = arrivals.poll(patience.toNanos(), TimeUnit.NANOSECONDS);
        if (arrival == null) {
            return Optional.empty();
        }
        if (arrival.end != null) {
            throw new Interruption(arrival.text, arrival.end);
        }
        receiver.request(1);
        return Optional.of(arrival.text);
    }

    private static <T> T finish(Future<T> step) throws Interruption, InterruptedException {
        try {
            return step.get(REPLY_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw new Interruption("no answer within " + REPLY_TIMEOUT.toSeconds() + " s");
        } catch (ExecutionException e) {
            throw new Interruption(describe(Objects.requireNonNullElse(e.getCause(), e)));
        }
    }

    private static String describe(Throwable failure) {
        if (failure instanceof WebSocketClientHandshakeException refusal && refusal.response() != null) {
            return "the connection was refused with HTTP "
                    + refusal.response().status().code();
        }
        if (failure instanceof ConnectException && failure.getMessage() != null) {
            // Netty's native transport puts the name of its system call first.
            return failure.getMessage().replaceFirst("^\\w+\\(\\.\\.\\) failed[^:]*: ", "");
        }
        return failure.getClass().getSimpleName() + (failure.getMessage() == null ? "" : ": " + failure.getMessage());
    }

    /** Says goodbye first: after a bare cut, Alpaca can refuse new connections for a minute and a half. */
    @Override
    public void close() {
        // Reactor's own sendClose leaks its frame on a connection that has ended.
        channel.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE))
                .awaitUninterruptibly(1, TimeUnit.SECONDS);
        channel.close().awaitUninterruptibly(1, TimeUnit.SECONDS);
        receiver.dispose();
    }

    private final class Receiver extends BaseSubscriber<Received> {
        @Override
        protected void hookOnSubscribe(org.reactivestreams.Subscription subscription) {
            request(FRAMES_AHEAD);
        }

        @Override
        protected void hookOnNext(Received arrival) {
            arrivals.add(arrival);
        }

        @Override
        protected void hookOnComplete() {
            opening.completeExceptionally(new IOException(CLOSED));
            arrivals.add(new Received(CLOSED, Interruption.InterruptionCause.FAILURE));
        }

        @Override
        protected void hookOnError(Throwable failure) {
            opening.completeExceptionally(failure);
            arrivals.add(new Received(describe(failure), Interruption.InterruptionCause.FAILURE));
        }
    }
}
