package io.tickyard.streams.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class TopicCoverageTest {
    private final TopicCoverage coverage = new TopicCoverage(TopicCoverage.Saved.NOTHING);

    @Test
    void failingToConnectBeforeTheFirstSubscriptionLeavesNoGap() {
        coverage.interrupted("406");
        coverage.subscribed(at(90));

        assertThat(coverage.saved().gaps()).isEmpty();
    }

    @Test
    void anOutageIsOneGapFromBeforeTheLastEventThroughARestart() {
        coverage.subscribed(at(0));
        coverage.saw(at(20), at(20));
        coverage.saw(at(18), at(21));
        coverage.interrupted("dropped");
        TopicCoverage restarted = new TopicCoverage(coverage.saved());
        restarted.interrupted("restarted");
        assertThat(restarted.due(at(1000), Duration.ZERO)).isEmpty();

        restarted.subscribed(at(200));

        assertThat(restarted.due(at(202), Duration.ZERO)).isEmpty();
        assertThat(restarted.due(at(204), Duration.ZERO))
                .contains(new Gap(at(15), at(202), Gap.GapState.OPEN, "dropped", 0, null, null));
    }

    @Test
    void aGapNeverReachesBackBeforeTheStream() {
        coverage.subscribed(at(10));
        coverage.saw(at(11), at(11));
        coverage.interrupted("dropped");

        assertThat(coverage.open().get(0).from()).isEqualTo(at(10));
    }

    @Test
    void aSlowClockWidensTheGapAndATimeFromTheFutureDoesNotShrinkTheNext() {
        coverage.subscribed(at(0));
        coverage.interrupted("dropped");
        coverage.subscribed(at(100));
        coverage.saw(at(130), at(100));
        coverage.saw(at(1_000_000), at(110));
        coverage.interrupted("dropped again");

        assertThat(coverage.open()).extracting(Gap::to).containsExactly(at(130), null);
        assertThat(coverage.open().get(1).from()).isEqualTo(at(105));
    }

    @Test
    void aQuietNightLeavesNoGapsAndUnfilledOnesAreMergedButNeverForgotten() {
        coverage.subscribed(at(0));
        outages(1, TopicCoverage.QUIET, gap -> gap.filled(0));
        assertThat(coverage.saved().gaps()).isEmpty();

        outages(301, "dropped", gap -> gap.unfilled("no history"));
        assertThat(coverage.saved().gaps()).hasSize(100);
        assertThat(coverage.saved().gaps().get(0).from()).isEqualTo(at(300 * 60 - 5));
    }

    private void outages(int firstMinute, String cause, UnaryOperator<Gap> outcome) {
        for (int minute = firstMinute; minute < firstMinute + 300; minute++) {
            coverage.interrupted(cause);
            coverage.subscribed(at(minute * 60L));
            Gap gap = coverage.due(at(minute * 60L + 10), Duration.ZERO).orElseThrow();
            coverage.settle(gap, outcome.apply(gap));
        }
    }

    private static Instant at(long second) {
        return Instant.parse("2024-03-04T15:00:00Z").plusSeconds(second);
    }
}
