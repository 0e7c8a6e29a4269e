package io.tickyard.alpaca.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tickyard.alpaca.Credentials;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.AssetClass;
import io.tickyard.market.TimeRange;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Plan;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LiveClientTest {
    private static final Feed SIP = new Feed(AssetClass.STOCKS, "sip");
    private static final Feed IEX = new Feed(AssetClass.STOCKS, "iex");

    private static AlpacaSimulator alpaca;
    private LiveClient client;

    @BeforeAll
    static void start() {
        alpaca = AlpacaSimulator.start();
    }

    @AfterAll
    static void stop() {
        alpaca.close();
    }

    @BeforeEach
    void connect() {
        alpaca.reset();
        alpaca.settings()
                .neverClosesFrom(LocalDate.EPOCH)
                .tradesPerDay("AAPL", 10_000_000)
                .tradesPerDay("IBM", 10_000_000);
        client = client(Duration.ofMinutes(1));
    }

    @AfterEach
    void disconnect() {
        client.close();
    }

    @Test
    void listenersShareOneConnectionAndHearOnlyWhatTheyAskedFor() {
        Heard trades = listen(SIP, Channel.TRADES, "AAPL", "IBM");
        Heard alsoTrades = listen(SIP, Channel.TRADES, "IBM");
        Heard quotes = listen(SIP, Channel.QUOTES, "AAPL");
        until(() -> trades.kinds().containsAll(Set.of("t AAPL", "t IBM"))
                && !alsoTrades.messages.isEmpty()
                && !quotes.messages.isEmpty());

        assertThat(alsoTrades.kinds()).isSubsetOf("t IBM", "x IBM");
        assertThat(quotes.kinds()).containsExactly("q AAPL");
        assertThat(alpaca.sockets().accepted()).isEqualTo(1);

        trades.handle.close();
        until(() -> alpaca.sockets().subscribed("trades").equals(Set.of("IBM")));
        alsoTrades.handle.close();
        quotes.handle.close();
        until(() -> alpaca.sockets().open() == 0);
    }

    @Test
    void reconnectsAfterADropAndWaitsOutTheConnectionLimit() {
        Heard heard = listen(SIP, Channel.TRADES, "AAPL");
        until(() -> heard.subscriptions.get() == 1);

        alpaca.sockets().refuseNext(3, 406);
        alpaca.sockets().drop();
        until(() -> heard.subscriptions.get() == 2);

        assertThat(alpaca.sockets().refused()).isEqualTo(3);
        assertThat(heard.interruptions)
                .hasSize(4)
                .last()
                .matches(why -> why.reason().contains("406"));
        assertThat(heard.failure).isNull();
        int before = heard.messages.size();
        until(() -> heard.messages.size() > before);
    }

    @Test
    void pingsLeaveTheConnectionAlone() {
        Heard heard = listen(SIP, Channel.TRADES, "AAPL");
        until(() -> !heard.messages.isEmpty());

        // More than the frames that the client reads ahead.
        IntStream.range(0, 300).forEach(ping -> alpaca.sockets().ping());
        int before = heard.messages.size();
        until(() -> heard.messages.size() > before + 50 || heard.failure != null);

        assertThat(heard.failure).isNull();
        assertThat(heard.interruptions).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {400, 402, 409, 500})
    void anErrorThatAnswersNoRequestOnlyCostsTheConnection(int code) {
        Heard heard = listen(SIP, Channel.TRADES, "AAPL");
        until(() -> heard.subscriptions.get() == 1);

        alpaca.sockets().send("[{\"T\":\"error\",\"code\":" + code + ",\"msg\":\"out of the blue\"}]");
        until(() -> heard.subscriptions.get() == 2 || heard.failure != null);

        assertThat(heard.failure).isNull();
        assertThat(heard.interruptions.get(0).reason()).contains(code + " \"out of the blue\"");
    }

    @Test
    void replacesASocketThatIsOpenButSilent() {
        client = client(Duration.ofSeconds(1));
        Heard heard = listen(SIP, Channel.TRADES, "AAPL");
        until(() -> !heard.messages.isEmpty());

        alpaca.sockets().silence();
        until(() -> heard.subscriptions.get() >= 2);

        assertThat(heard.interruptions.get(0).isSilence()).isTrue();
    }

    @Test
    void aSocketOfHaltsAloneIsAskedWhetherItLivesAndNotReplaced() {
        client = client(Duration.ofSeconds(1));
        Heard heard = listen(SIP, Channel.STATUSES, "AAPL");
        until(() -> heard.subscriptions.get() == 1);

        // Only a request can meet this limit.
        alpaca.sockets().largestRequest(1);

        until(() -> !heard.interruptions.isEmpty());
        assertThat(heard.interruptions.get(0).reason()).contains("1009");
    }

    @Test
    void theSymbolLimitFailsOnlyTheListenerThatPassedIt() {
        alpaca.settings().plan(Plan.FREE);
        Heard modest = listen(IEX, Channel.TRADES, "AAPL");
        Heard greedy = listen(
                IEX,
                Channel.TRADES,
                IntStream.range(0, 30).mapToObj(i -> "S" + i).toArray(String[]::new));

        assertThat(greedy.awaitFailure(ErrorCode.LIMIT_EXCEEDED)).contains("405", "30 on the free plan");
        until(() -> !modest.messages.isEmpty());
        assertThat(modest.interruptions).isEmpty();
    }

    @Test
    void aLargeSubscriptionGoesOutInPiecesAndIsGivenUpInPieces() {
        Heard other = listen(SIP, Channel.TRADES, "AAPL");
        Set<String> many = Set.of(unknownSymbols(1200));
        Heard large = new Heard();
        large.handle = client.subscribe(
                new LiveSubscription(SIP, Set.of(Channel.TRADES, Channel.QUOTES, Channel.BARS), many), large);

        until(() -> large.subscriptions.get() == 1 || !large.interruptions.isEmpty());

        assertThat(alpaca.sockets().subscribed("quotes"))
                .isEqualTo(alpaca.sockets().subscribed("updatedBars"))
                .isEqualTo(many);
        assertThat(alpaca.sockets().compressed()).isOne();
        large.handle.close();
        until(() -> alpaca.sockets().subscribed("updatedBars").isEmpty());
        assertThat(alpaca.sockets().subscribed("trades")).containsExactly("AAPL");
        assertThat(other.interruptions).isEmpty();
    }

    @Test
    void aRefusalOfALaterPieceTakesBackTheEarlierOnes() {
        alpaca.settings().plan(Plan.FREE);
        Heard other = listen(IEX, Channel.BARS, "ZZ0001");
        Heard greedy = new Heard();
        greedy.handle = client.subscribe(
                new LiveSubscription(IEX, Set.of(Channel.BARS, Channel.TRADES), Set.of(unknownSymbols(1200))), greedy);

        assertThat(greedy.awaitFailure(ErrorCode.LIMIT_EXCEEDED)).contains("405");

        until(() -> alpaca.sockets().subscribed("bars").equals(Set.of("ZZ0001")));
        assertThat(other.interruptions).isEmpty();
    }

    @Test
    void aSubscriptionThatClosesTheConnectionByItsSizeFailsAlone() {
        alpaca.sockets().largestRequest(500);
        Heard other = listen(SIP, Channel.TRADES, "AAPL");

        assertThat(listen(SIP, Channel.TRADES, unknownSymbols(100)).awaitFailure(ErrorCode.LIMIT_EXCEEDED))
                .contains("1009");

        until(() -> other.subscriptions.get() == 2);
        assertThat(other.failure).isNull();
        assertThat(other.interruptions).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "iex, 2024-03-05T20:01, 2024-03-06T03:59, true",
        "iex, 2024-03-05T20:01, 2024-03-06T04:00, false",
        "sip, 2024-03-05T22:00, 2024-03-05T22:10, false",
        "sip, 2024-03-08T20:01, 2024-03-10T19:59, true",
        "overnight, 2024-03-06T04:10, 2024-03-06T04:20, false",
        "overnight, 2024-03-06T04:20, 2024-03-06T19:59, true",
        "boats, 2024-03-10T19:00, 2024-03-10T20:01, false",
        "test, 2024-03-09T12:00, 2024-03-09T12:10, false"
    })
    void aFeedKnowsWhenItsMarketIsClosed(String feed, LocalDateTime from, LocalDateTime to, boolean closed) {
        ZoneId zone = AssetClass.STOCKS.zone();
        TimeRange range = new TimeRange(
                TimeRange.nanos(from.atZone(zone).toInstant()),
                TimeRange.nanos(to.atZone(zone).toInstant()));

        assertThat(new Feed(AssetClass.STOCKS, feed).isClosed(range)).isEqualTo(closed);
    }

    private static String[] unknownSymbols(int count) {
        return IntStream.range(0, count).mapToObj("ZZ%04d"::formatted).toArray(String[]::new);
    }

    @Test
    void wrongKeysAndAFeedOutsideThePlanAreNotTriedAgain() {
        alpaca.settings().plan(Plan.FREE);
        assertThat(listen(SIP, Channel.TRADES, "AAPL").awaitFailure(ErrorCode.ALPACA_FORBIDDEN))
                .contains("409", "sip");

        alpaca.settings().keys("other", "keys");
        assertThat(listen(IEX, Channel.TRADES, "AAPL").awaitFailure(ErrorCode.ALPACA_KEYS_REFUSED))
                .contains("402", "the test's keys")
                .doesNotContain(AlpacaSimulator.SECRET_KEY);
        assertThat(alpaca.sockets().refused()).isEqualTo(2);
    }

    @Test
    void messagesKeepTheirTextAndAFrameThatIsNotJsonIsPassedOn() {
        Heard heard = listen(SIP, Channel.TRADES, "ZZZ");
        until(() -> heard.subscriptions.get() == 1);
        String trade = "{\"c\":[\"é\"], \"t\":\"1970-01-01T00:00:01.000000002Z\",\"p\":1.10,\"S\":\"ZZZ\",\"T\":\"t\"}";

        alpaca.sockets().send("[" + trade + ", {\"T\":\"t\",\"S\":\"OTHER\"},7]");
        alpaca.sockets().send("[{\"T\":");
        until(() -> heard.messages.size() == 3);

        assertThat(heard.messages)
                .containsExactly(
                        new LiveMessage("t", "ZZZ", 1_000_000_002, trade),
                        new LiveMessage("", "", LiveMessage.NO_TIME, "7"),
                        new LiveMessage("", "", LiveMessage.NO_TIME, "\"[{\\\"T\\\":\""));
    }

    private static LiveClient client(Duration silence) {
        return new LiveClient(new LiveSettings(
                alpaca.streamUrl() + "/v2/iex",
                Credentials.of(AlpacaSimulator.KEY_ID, AlpacaSimulator.SECRET_KEY, "the test's keys"),
                silence,
                Duration.ofMillis(20),
                true));
    }

    private Heard listen(Feed feed, Channel channel, String... symbols) {
        Heard heard = new Heard();
        heard.handle = client.subscribe(new LiveSubscription(feed, Set.of(channel), Set.of(symbols)), heard);
        return heard;
    }

    private static void until(Callable<Boolean> condition) {
        await().atMost(Duration.ofSeconds(20))
                .pollInterval(Duration.ofMillis(10))
                .until(condition);
    }

    private static final class Heard implements LiveListener {
        private final AtomicInteger subscriptions = new AtomicInteger();
        private final List<LiveMessage> messages = new CopyOnWriteArrayList<>();
        private final List<Interruption> interruptions = new CopyOnWriteArrayList<>();
        private volatile TickyardException failure;
        private LiveClient.Handle handle;

        Set<String> kinds() {
            return messages.stream()
                    .map(message -> message.type() + " " + message.symbol())
                    .collect(Collectors.toSet());
        }

        String awaitFailure(ErrorCode code) {
            until(() -> failure != null);
            assertThat(failure.code()).isEqualTo(code);
            return failure.reason();
        }

        @Override
        public void subscribed() {
            subscriptions.incrementAndGet();
        }

        @Override
        public void received(List<LiveMessage> frame) {
            messages.addAll(frame);
        }

        @Override
        public void interrupted(Interruption why) {
            interruptions.add(why);
        }

        @Override
        public void failed(TickyardException why) {
            failure = why;
        }
    }
}
