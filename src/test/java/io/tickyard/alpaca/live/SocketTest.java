package io.tickyard.alpaca.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tickyard.alpaca.Credentials;
import io.tickyard.market.AssetClass;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.testing.Command;
import java.net.URI;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

class SocketTest {
    private static final Feed SIP = new Feed(AssetClass.STOCKS, "sip");

    private final AlpacaSimulator alpaca = AlpacaSimulator.start();

    @AfterEach
    void stop() {
        alpaca.close();
    }

    @Test
    void aDropRightBehindAFrameIsNoticedAndTheFrameIsKept() throws Exception {
        for (int round = 0; round < 200; round++) {
            try (Socket socket = authenticated()) {
                alpaca.sockets().send("[]");
                alpaca.sockets().drop();

                assertThat(next(socket)).isEqualTo("[]");
                assertEnded(socket, "closed");
            }
        }
    }

    @Test
    void aSlowReaderGetsEveryFrameInOrder() throws Exception {
        try (Socket socket = authenticated()) {
            for (int frame = 0; frame < 5000; frame++) {
                alpaca.sockets().send("[" + frame + "]");
            }

            for (int frame = 0; frame < 5000; frame++) {
                assertThat(next(socket)).isEqualTo("[" + frame + "]");
            }
        }
        await().until(() -> alpaca.sockets().open() == 0);
    }

    @Test
    void aLargeFrameComesWholeAndOneOverTheLimitEndsTheConnection() throws Exception {
        try (Socket socket = authenticated()) {
            String large = "é".repeat(1 << 20);
            alpaca.sockets().send(large);
            assertThat(next(socket).equals(large)).as("the same text").isTrue();

            alpaca.sockets().send("x".repeat((16 << 20) + 1));
            assertEnded(socket, "Max frame length");
        }
    }

    @Test
    void closingSaysGoodbye() throws Exception {
        CompletableFuture<Integer> status = new CompletableFuture<>();
        DisposableServer server = HttpServer.create()
                .host("127.0.0.1")
                .port(0)
                .handle((request, response) -> response.sendWebsocket((in, out) -> {
                    in.receiveCloseStatus().subscribe(goodbye -> status.complete(goodbye.code()));
                    return out.sendString(Mono.just("[]")).then(in.receive().then());
                }))
                .bindNow();
        try {
            try (Socket socket = new Socket(URI.create("ws://127.0.0.1:" + server.port()), true)) {
                assertThat(next(socket)).isEqualTo("[]");
            }

            assertThat(status).succeedsWithin(Socket.REPLY_TIMEOUT).isEqualTo(1000);
        } finally {
            server.disposeNow();
        }
    }

    @Test
    void aRefusalSaysWhy() {
        assertThatThrownBy(() -> new Socket(URI.create(alpaca.streamUrl() + "/v2/nothing"), true))
                .isInstanceOfSatisfying(
                        Interruption.class, why -> assertThat(why.reason()).contains("HTTP 404"));
        assertThatThrownBy(() -> new Socket(URI.create("ws://127.0.0.1:" + Command.freePort()), true))
                .isInstanceOfSatisfying(
                        Interruption.class, why -> assertThat(why.reason()).startsWith("Connection refused"));
    }

    private Socket authenticated() throws Interruption, InterruptedException {
        Socket socket = new Socket(URI.create(alpaca.streamUrl() + SIP.path()), true);
        Credentials keys = Credentials.of(AlpacaSimulator.KEY_ID, AlpacaSimulator.SECRET_KEY, "the test's keys");
        new SocketProtocol(socket, SIP, keys, data -> {}).authenticate();
        return socket;
    }

    private static String next(Socket socket) throws Interruption, InterruptedException {
        return socket.receive(Socket.REPLY_TIMEOUT).orElseThrow();
    }

    private static void assertEnded(Socket socket, String reason) {
        assertThatThrownBy(() -> socket.receive(Socket.REPLY_TIMEOUT))
                .isInstanceOfSatisfying(
                        Interruption.class, why -> assertThat(why.reason()).contains(reason));
    }
}
