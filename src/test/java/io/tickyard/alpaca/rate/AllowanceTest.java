package io.tickyard.alpaca.rate;

import static io.tickyard.market.TimeRange.MINUTE;
import static io.tickyard.market.TimeRange.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Twenty minutes of a client that always wants more, against each kind of limit, in simulated time. */
class AllowanceTest {
    private static final int LIMIT = 200;
    private static final int MINUTES = 20;
    private static final long STEP = 5_000_000;

    enum Model {
        FIXED_WINDOW,
        BUCKET_RESET_WHEN_FULL,
        BUCKET_RESET_AT_NEXT_TOKEN,
        BUCKET_WITHOUT_HEADERS
    }

    private record Event(long at, Runnable action) {}

    private static final class Limiter {
        private final Model model;
        private final long phase;
        private double tokens = LIMIT;
        private long last;
        private int served;
        private int refused;

        Limiter(Model model, long phase) {
            this.model = model;
            this.phase = phase;
        }

        /** Null for a 429. */
        RateHeaders admit(long now) {
            if (model == Model.FIXED_WINDOW) {
                tokens = (now + phase) / MINUTE > (last + phase) / MINUTE ? LIMIT : tokens;
            } else {
                tokens = Math.min(LIMIT, tokens + (now - last) * (double) LIMIT / MINUTE);
            }
            last = now;
            if (tokens < 1) {
                refused++;
                return null;
            }
            tokens--;
            served++;
            long reset = switch (model) {
                case FIXED_WINDOW -> MINUTE - (now + phase) % MINUTE;
                case BUCKET_RESET_WHEN_FULL -> (long) ((LIMIT - tokens) * MINUTE / LIMIT);
                default -> 0;
            };
            return model == Model.BUCKET_WITHOUT_HEADERS
                    ? RateHeaders.NONE
                    : new RateHeaders(LIMIT, (long) tokens, reset + SECOND);
        }
    }

    @Property(seed = "5", tries = 40)
    void usesNearlyAllOfTheLimitAndIsHardlyEverRefused(
            @ForAll Model model, @ForAll @IntRange(min = 10, max = 7000) int latencyMillis, @ForAll long seed) {
        Random random = new Random(seed);
        Limiter alpaca = new Limiter(model, random.nextLong(MINUTE));
        Allowance allowance = new Allowance(0);
        Queue<Event> events = new PriorityQueue<>(Comparator.comparingLong(Event::at));
        long pacedAt = 0;
        for (long now = 0; now < MINUTES * MINUTE; now += STEP) {
            while (!events.isEmpty() && events.peek().at <= now) {
                events.remove().action.run();
            }
            boolean burst = allowance.mayBurst(false);
            if (events.size() < 64 && allowance.delay(now, false) <= 0 && (burst || now - pacedAt >= MINUTE / LIMIT)) {
                pacedAt = burst ? pacedAt : now;
                long request = allowance.send(now);
                long arrives = now + random.nextLong(30_000_000);
                long answered = arrives + (long) (latencyMillis * 1e6 * (0.5 + random.nextDouble()));
                events.add(new Event(arrives, () -> {
                    RateHeaders headers = alpaca.admit(Math.max(arrives, alpaca.last));
                    events.add(
                            headers == null
                                    ? new Event(
                                            arrives + STEP, () -> allowance.refused(request, RateHeaders.NONE, arrives))
                                    : new Event(
                                            answered,
                                            () -> allowance.answered(
                                                    request,
                                                    new RateHeaders(
                                                            headers.limit(),
                                                            headers.remaining(),
                                                            headers.nanosToReset() - (answered - arrives)),
                                                    answered)));
                }));
            }
        }

        assertThat(alpaca.served).isGreaterThan(LIMIT * MINUTES * 95 / 100);
        assertThat(alpaca.refused).isLessThan(alpaca.served / 100);
    }

    @Test
    void aRequestInAHurryGoesWhileOthersWaitForTheWindow() {
        Allowance allowance = new Allowance(0);
        allowance.answered(allowance.send(0), new RateHeaders(LIMIT, 15, 50 * SECOND), 0);

        assertThat(allowance.delay(0, true)).isNotPositive();
        assertThat(allowance.delay(0, false)).isGreaterThan(3 * SECOND);
    }

    @Test
    void aRefusalStopsEveryoneForAsLongAsItSays() {
        Allowance allowance = new Allowance(0);
        long earlier = allowance.send(0);
        allowance.refused(allowance.send(0), new RateHeaders(-1, -1, 7 * SECOND), 0);
        allowance.answered(earlier, new RateHeaders(LIMIT, 150, MINUTE), 0);

        assertThat(allowance.delay(0, true)).isEqualTo(7 * SECOND);
        assertThat(allowance.spare()).isZero();
    }
}
