package io.tickyard.simulator.replies;

import io.netty.channel.ChannelOption;
import java.util.Arrays;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServerResponse;

/** Puts a reply on the wire, whole or broken. */
final class ReplyWriter {
    private ReplyWriter() {}

    static Mono<Void> write(Answer reply, HttpServerResponse response) {
        return switch (reply.delivery()) {
            case WHOLE ->
                head(reply, response).sendByteArray(Mono.just(reply.bytes())).then();
            case CUT_SHORT -> half(reply, response).then(disconnect(response, false));
            case STALLED -> half(reply, response).then(untilClosed(response));
            case RESET -> disconnect(response, true);
        };
    }

    private static HttpServerResponse head(Answer reply, HttpServerResponse response) {
        reply.headers().forEach(response::header);
        return response.status(reply.status()).header("Content-Length", Integer.toString(reply.bytes().length));
    }

    /** Reactor takes a publisher of one known item for the whole body, and ends the reply. So that is hidden from it. */
    private static Mono<Void> half(Answer reply, HttpServerResponse response) {
        return head(reply, response)
                .sendByteArray(Flux.just(Arrays.copyOf(reply.bytes(), reply.bytes().length / 2))
                        .hide())
                .then();
    }

    private static Mono<Void> untilClosed(HttpServerResponse response) {
        return Mono.create(sink -> response.withConnection(
                connection -> connection.channel().closeFuture().addListener(closed -> sink.success())));
    }

    private static Mono<Void> disconnect(HttpServerResponse response, boolean reset) {
        return Mono.create(sink -> response.withConnection(connection -> {
            if (reset) {
                connection.channel().config().setOption(ChannelOption.SO_LINGER, 0);
            }
            connection.channel().close().addListener(closed -> sink.success());
        }));
    }
}
