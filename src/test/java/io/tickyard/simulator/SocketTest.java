package io.tickyard.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.testing.Api;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The live protocol, as a bare WebSocket sees it. */
class SocketTest {
    private static final String AUTH = "{'action':'auth','key':'simulator-key','secret':'simulator-secret'}";
    private static final Instant START = Instant.parse("2024-03-04T15:00:30Z");

    private static AlpacaSimulator alpaca;

    @BeforeAll
    static void start() {
        alpaca = AlpacaSimulator.start();
    }

    @AfterAll
    static void stop() {
        alpaca.close();
    }

    @BeforeEach
    void reset() {
        alpaca.reset();
        setClock(START);
    }

    @Test
    void sendsWhatTheRestRoutesServeAsItsTimeComes() throws Exception {
        Client client = new Client("/v2/sip");
        assertThat(client.ask(AUTH).path("msg").asText()).isEqualTo("authenticated");
        assertThat(client.ask("{'action':'subscribe','trades':['AAPL'],'quotes':[],'bars':['AAPL']}"))
                .hasToString("{\"T\":\"subscription\",\"bars\":[\"AAPL\"],\"trades\":[\"AAPL\"]}");

        Instant end = START.plusSeconds(180);
        setClock(end);
        client.send("{'action':'unsubscribe','trades':['AAPL']}");
        Map<String, List<JsonNode>> byType = new HashMap<>();
        for (ObjectNode message = client.next(); message.has("S"); message = client.next()) {
            byType.computeIfAbsent(message.get("T").asText(), type -> new ArrayList<>())
                    .add(message.without(List.of("T", "S")));
        }

        List<ObjectNode> trades = records(Route.STOCK_TRADES, Map.of(), START.plusNanos(1), end);
        assertThat(byType.get("x")).hasSize((int) trades.stream()
                .filter(trade -> trade.path("u").asText().matches("canceled|incorrect"))
                .count());
        trades.forEach(trade -> trade.remove("u"));
        assertThat(byType.get("t")).hasSizeGreaterThan(1000).isEqualTo(trades);
        assertThat(byType.get("b"))
                .hasSize(3)
                .isEqualTo(records(
                        Route.STOCK_BARS, Map.of("timeframe", "1Min"), START.minusSeconds(60), end.minusSeconds(60)));
    }

    @Test
    void answersMistakesWithAlpacasCodes() throws Exception {
        Client client = new Client("/v2/iex");
        assertThat(client.code("{'action':'subscribe','trades':['AAPL']}")).isEqualTo(401);
        assertThat(client.code("hello")).isEqualTo(400);
        client.ask(AUTH);
        assertThat(client.code(AUTH)).isEqualTo(403);
        assertThat(client.code("{'action':'subscribe','orderbooks':['AAPL']}")).isEqualTo(410);
        assertThat(new Client("/v2/iex").code(AUTH)).isEqualTo(406);
        assertThat(new Client("/v2/sip").code("{'action':'auth','key':'simulator-key','secret':'no'}"))
                .isEqualTo(402);
        alpaca.settings().plan(Plan.FREE);
        assertThat(new Client("/v2/sip").code(AUTH)).isEqualTo(409);
        assertThat(client.code("{'action':'subscribe','trades':['*']}")).isEqualTo(405);
    }

    @Test
    void aMarketThatNeverClosesTradesThroughASundayOnWhichTheClocksChange() {
        Instant from = Instant.parse("2024-03-10T05:00:00Z");
        Instant to = Instant.parse("2024-03-11T03:59:59.999999999Z");
        setClock(to.plusSeconds(86_400));
        alpaca.settings().tradesPerDay("AAPL", 3000);
        assertThat(records(Route.STOCK_TRADES, Map.of(), from, to)).isEmpty();

        alpaca.settings().neverClosesFrom(LocalDate.of(2024, 3, 10));
        assertThat(records(Route.STOCK_TRADES, Map.of(), from, to)).hasSize(3000);
    }

    @Test
    void aClosedDayCanBeLeftToTheSockets() throws Exception {
        Instant friday = Instant.parse("2024-03-01T05:00:00Z");
        Instant saturday = Instant.parse("2024-03-02T15:00:00Z");
        setClock(saturday);
        alpaca.settings().neverClosesFrom(LocalDate.of(2024, 3, 1)).historyKeepsCalendar(true);
        Client client = new Client("/v2/sip");
        client.ask(AUTH);
        client.ask("{'action':'subscribe','trades':['AAPL']}");

        setClock(saturday.plusSeconds(60));

        assertThat(client.next().path("t").asText()).startsWith("2024-03-02T15:00");
        assertThat(records(Route.STOCK_BARS, Map.of("timeframe", "1Day"), friday, saturday))
                .extracting(bar -> bar.path("t").asText())
                .containsExactly(friday.toString());
    }

    private static void setClock(Instant now) {
        alpaca.settings().clock(Clock.fixed(now, ZoneOffset.UTC));
    }

    private static List<ObjectNode> records(Route route, Map<String, String> parameters, Instant from, Instant to) {
        return alpaca.expected(route, parameters, List.of("AAPL"), from, to).stream()
                .map(record -> (ObjectNode) Api.parse(record.json()))
                .toList();
    }

    private static final class Client implements WebSocket.Listener {
        private final BlockingQueue<JsonNode> messages = new LinkedBlockingQueue<>();
        private final StringBuilder frame = new StringBuilder();
        private final WebSocket socket;

        Client(String path) throws InterruptedException {
            socket = HttpClient.newHttpClient()
                    .newWebSocketBuilder()
                    .buildAsync(URI.create(alpaca.streamUrl() + path), this)
                    .join();
            assertThat(next().path("msg").asText()).isEqualTo("connected");
        }

        @Override
        public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
            frame.append(part);
            if (last) {
                Api.parse(frame.toString()).forEach(messages::add);
                frame.setLength(0);
            }
            from.request(1);
            return null;
        }

        void send(String request) {
            socket.sendText(request.replace('\'', '"'), true).join();
        }

        ObjectNode next() throws InterruptedException {
            return (ObjectNode) Objects.requireNonNull(messages.poll(20, TimeUnit.SECONDS), "no message came");
        }

        JsonNode ask(String request) throws InterruptedException {
            send(request);
            return next();
        }

        int code(String request) throws InterruptedException {
            return ask(request).path("code").asInt();
        }
    }
}
