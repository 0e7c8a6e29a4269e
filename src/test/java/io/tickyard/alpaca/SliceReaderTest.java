package io.tickyard.alpaca;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.tickyard.alpaca.pages.SliceDelivery;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Dataset;
import io.tickyard.market.Query;
import io.tickyard.market.QueryParser;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Hold;
import io.tickyard.simulator.Injection;
import io.tickyard.simulator.RateLimit;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class SliceReaderTest {
    private static final Query QUERY = QueryParser.parse(
                    Dataset.STOCKS_BARS,
                    Map.of("symbols", "IBM", "timeframe", "1Day", "start", "2024-01-01", "end", "2024-01-31")::get,
                    Instant.EPOCH.plus(Duration.ofDays(20_000)))
            .withPaging(false, 2);

    private final AlpacaSimulator alpaca = AlpacaSimulator.start();
    private final long heldBefore = SliceReader.bytesHeld();

    @AfterEach
    void noBufferIsLeft() {
        alpaca.close();
        await().untilAsserted(() -> assertThat(SliceReader.bytesHeld()).isLessThanOrEqualTo(heldBefore));
    }

    private AlpacaClient client(String secret, int ceiling, int maxInFlight, Duration outageTimeout) {
        return AlpacaClient.of(new AlpacaSettings(
                alpaca.url().toString(),
                "",
                Credentials.of(AlpacaSimulator.KEY_ID, secret, "the key settings"),
                ceiling,
                maxInFlight,
                Duration.ofSeconds(20),
                6,
                outageTimeout));
    }

    private AlpacaClient client(int ceiling, int maxInFlight) {
        return client(AlpacaSimulator.SECRET_KEY, ceiling, maxInFlight, Duration.ZERO);
    }

    private static SliceReader reader(AlpacaClient client, Query query, int slices, SliceReader.Mode mode) {
        return new SliceReader(
                client,
                query,
                query.columns(),
                IntStream.range(0, slices)
                        .mapToObj(i -> new Slice(i, query.symbols(), query.range(), 1))
                        .toList(),
                mode,
                1,
                new FetchStats());
    }

    /** The slice of each delivery. */
    private static List<Integer> drain(SliceReader reader) {
        List<Integer> slices = new ArrayList<>();
        try (reader) {
            for (Optional<SliceDelivery> next = reader.next(); next.isPresent(); next = reader.next()) {
                slices.add(next.get().slice().index());
            }
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
        return slices;
    }

    @Test
    void oneConsumerKeepsTheWholePipeFullAndNoFuller() {
        // One reply must come, or the client cannot learn that the rate limit allows so many.
        AtomicBoolean answered = new AtomicBoolean();
        Hold hold = alpaca.faults().hold(request -> answered.getAndSet(true));

        CompletableFuture<List<Integer>> slices = CompletableFuture.supplyAsync(
                () -> drain(reader(client(0, 24), QUERY.withPaging(false, 20), 40, SliceReader.Mode.IN_ORDER)));
        await().during(Duration.ofMillis(300)).until(() -> hold.waiting() == 24);
        hold.close();

        assertThat(slices.join()).hasSize(40 * 3).isSorted();
        assertThat(alpaca.traffic().peakInFlight()).isEqualTo(24);
    }

    @Test
    void theTradingApiHasItsOwnHostAndBudget() {
        try (AlpacaSimulator trading = AlpacaSimulator.start()) {
            trading.settings().tradingRateLimit(RateLimit.tokenBucket(120, Duration.ofMinutes(1)));
            AlpacaClient client =
                    AlpacaClient.of(settings(alpaca.url().toString(), trading.url() + "/v2", AlpacaSimulator.KEY_ID));
            Query calendar = QueryParser.parse(Dataset.CALENDAR, field -> null, Instant.now());

            drain(reader(client, calendar, 1, SliceReader.Mode.IN_ORDER));
            drain(reader(client, QUERY, 1, SliceReader.Mode.IN_ORDER));

            assertThat(trading.traffic().log())
                    .singleElement()
                    .returns("/v2/calendar", logged -> logged.request().path());
            assertThat(client.trading().budget().status().requestsPerMinute()).isEqualTo(120);
            assertThat(client.budget().status().requestsPerMinute()).isEqualTo(1_000_000);
        }
    }

    @Test
    void keysGoOnlyWhereTheEndpointPointsOrToAlpacasHostForThem() {
        assertThat(settings("http://127.0.0.1:9/v2", "", "AK1").tradingEndpoint())
                .isEqualTo("http://127.0.0.1:9");
        assertThat(settings(AlpacaSettings.PRODUCTION, "", "AK1").tradingEndpoint())
                .isEqualTo("https://api.alpaca.markets");
        assertThat(settings(AlpacaSettings.PRODUCTION, "", "PK1").tradingEndpoint())
                .isEqualTo("https://paper-api.alpaca.markets");
    }

    private static AlpacaSettings settings(String endpoint, String trading, String keyId) {
        Credentials keys = Credentials.of(keyId, AlpacaSimulator.SECRET_KEY, "the key settings");
        return new AlpacaSettings(endpoint, trading, keys, 0, 3, Duration.ofSeconds(20), 0, Duration.ZERO);
    }

    @Test
    void aConsumerThatStopsHoldsOnlyAFewPages() throws InterruptedException {
        try (SliceReader reader = reader(client(0, 4), QUERY, 100, SliceReader.Mode.AS_THEY_COME)) {
            assertThat(reader.next()).isPresent();

            await().during(Duration.ofMillis(400)).until(() -> alpaca.traffic().requests() == 4 * 2);
            assertThat(SliceReader.bytesHeld()).isGreaterThan(heldBefore);
        }
    }

    @Test
    void aSmallReaderTakesTurnsWithALargeOne() throws InterruptedException {
        AlpacaClient client = client(1200, 64);
        CompletableFuture<List<Integer>> large = CompletableFuture.supplyAsync(
                () -> drain(reader(client, QUERY.withPaging(false, 100), 60, SliceReader.Mode.AS_THEY_COME)));
        await().pollInterval(Duration.ofMillis(5)).until(() -> alpaca.traffic().requests() > 2);
        long before = alpaca.traffic().requests();

        drain(reader(client, QUERY.withPaging(false, 100), 2, SliceReader.Mode.AS_THEY_COME));

        assertThat(alpaca.traffic().requests() - before).isLessThan(25);
        assertThat(large.join()).hasSize(60 * 2);
    }

    @Test
    void wrongKeysFailAtOnceAndSayWhatToFix() {
        assertThatThrownBy(() -> drain(
                        reader(client("not-the-secret", 0, 4, Duration.ZERO), QUERY, 1, SliceReader.Mode.IN_ORDER)))
                .hasMessage("Alpaca refused the keys (HTTP 401). Check the key settings.");
        assertThatThrownBy(() -> drain(reader(client("", 0, 4, Duration.ZERO), QUERY, 1, SliceReader.Mode.IN_ORDER)))
                .hasMessage("Alpaca's keys are missing. Set the key settings.");
        assertThat(alpaca.traffic().requests()).isOne();
    }

    @Test
    void anOutageThatOutlastsItsTimeoutFails() {
        Injection outage = alpaca.faults().always(Fault.serverError(503));
        AlpacaClient client = client(AlpacaSimulator.SECRET_KEY, 0, 8, Duration.ofSeconds(1));

        assertThatThrownBy(() -> drain(reader(client, QUERY, 8, SliceReader.Mode.AS_THEY_COME)))
                .isInstanceOfSatisfying(
                        TickyardException.class,
                        failure -> assertThat(failure.code()).isEqualTo(ErrorCode.ALPACA_UNAVAILABLE))
                .hasMessageContaining("gave up after 1 s");
        assertThat(outage.fired()).isBetween(5, 16);
    }
}
