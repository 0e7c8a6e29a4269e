package io.tickyard.streams.source;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/**
 * What the topic holds of a subscription: every event from {@code since} through {@code through}, but for the gaps.
 *
 * <p>It goes by the times of events wherever it can, since Alpaca's clock is not ours, and since a socket can be open
 * and yet deliver nothing. Not thread-safe.
 */
public final class TopicCoverage {
    static final String QUIET = "no data came; the market may have been quiet";

    /** Events arrive somewhat out of time order, so a gap is taken to begin this long before the latest one. */
    private static final Duration BEFORE = Duration.ofSeconds(5);

    private static final Duration AFTER = Duration.ofSeconds(2);
    private static final Duration REST_LAG = Duration.ofSeconds(1);
    static final Duration LARGEST_SKEW = Duration.ofMinutes(5);
    private static final int MOST_GAPS_OF_A_STATE = 100;

    private final List<Gap> gaps;
    private @Nullable Instant since;
    private Instant through;
    private boolean awaitingFirstEvent;

    /** The form in which it is stored; {@code since} is null until the first subscription. */
    public record Saved(@Nullable Instant since, Instant through, List<Gap> gaps) {
        static final Saved NOTHING = new Saved(null, Instant.EPOCH, List.of());
    }

    TopicCoverage(Saved saved) {
        this.since = saved.since;
        this.through = saved.through;
        this.gaps = new ArrayList<>(saved.gaps);
    }

    Saved saved() {
        return new Saved(since, through, List.copyOf(gaps));
    }

    void interrupted(String cause) {
        if (since != null && !isDown()) {
            Instant from = through.minus(BEFORE);
            gaps.add(Gap.opened(from.isBefore(since) ? since : from, cause));
        }
    }

    void subscribed(Instant now) {
        endOutage(now.plus(AFTER));
        since = since == null ? now : since;
        through = now;
        awaitingFirstEvent = true;
    }

    void endOutage(Instant end) {
        if (isDown()) {
            gaps.set(gaps.size() - 1, last().until(end));
        }
    }

    /** Takes note of an event that was sent at {@code time}, by Alpaca's clock. */
    void saw(Instant time, Instant now) {
        Instant believed = time.isAfter(now) ? now : time;
        if (awaitingFirstEvent) {
            awaitingFirstEvent = false;
            since = since == null || believed.isBefore(since) ? believed : since;
            through = believed;
            // If our clock is slow, the socket came back later than we thought.
            Instant end = gaps.isEmpty() || last().state() != Gap.GapState.OPEN ? null : last().to();
            if (end != null && time.isAfter(end) && time.isBefore(now.plus(LARGEST_SKEW))) {
                gaps.set(gaps.size() - 1, last().until(time));
            }
        } else if (believed.isAfter(through)) {
            through = believed;
        }
    }

    /**
     * The gap to fill next: the oldest that the REST API can be expected to have whole, or else the one that has waited
     * longest to be tried again.
     *
     * @param delay the feed's
     */
    Optional<Gap> due(Instant now, Duration delay) {
        return gaps.stream()
                .filter(gap -> gap.retryAt() == null
                        ? gap.state() == Gap.GapState.OPEN
                                && gap.to() != null
                                && gap.to().plus(delay).plus(REST_LAG).isBefore(now)
                        : gap.retryAt().isBefore(now))
                .min(Comparator.comparing(Gap::retryAt, Comparator.nullsFirst(Comparator.naturalOrder())));
    }

    List<Gap> open() {
        return gaps.stream().filter(gap -> gap.state() == Gap.GapState.OPEN).toList();
    }

    /** Records what came of filling a gap. One that has grown meanwhile stays open. */
    void settle(Gap gap, Gap outcome) {
        int index = gaps.indexOf(gap);
        if (index < 0) {
            return;
        }
        gaps.set(index, outcome);
        if (outcome.state() == Gap.GapState.FILLED
                && outcome.messages() == 0
                && outcome.cause().equals(QUIET)) {
            gaps.remove(index);
        }
        List<Gap> alike =
                gaps.stream().filter(other -> other.state() == outcome.state()).toList();
        if (outcome.state() != Gap.GapState.OPEN && alike.size() > MOST_GAPS_OF_A_STATE) {
            // An unfilled gap is never forgotten: the next one takes in its range.
            Gap next = alike.get(1);
            if (outcome.state() == Gap.GapState.UNFILLED) {
                gaps.set(
                        gaps.indexOf(next),
                        new Gap(
                                alike.get(0).from(),
                                next.to(),
                                next.state(),
                                "several outages",
                                0,
                                next.reason(),
                                ObjectUtils.firstNonNull(
                                        next.retryAt(), alike.get(0).retryAt())));
            }
            gaps.remove(alike.get(0));
        }
    }

    private boolean isDown() {
        return !gaps.isEmpty() && last().to() == null;
    }

    private Gap last() {
        return gaps.get(gaps.size() - 1);
    }
}
