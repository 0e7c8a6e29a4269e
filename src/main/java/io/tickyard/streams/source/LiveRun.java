package io.tickyard.streams.source;

import io.tickyard.alpaca.live.Interruption;
import io.tickyard.alpaca.live.LiveClient;
import io.tickyard.alpaca.live.LiveListener;
import io.tickyard.alpaca.live.LiveMessage;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.TimeRange;
import io.tickyard.platform.Threads;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** One run of an {@code alpaca} source: forwards what the socket delivers, and fills what it missed. */
final class LiveRun implements LiveListener {
    private static final Duration SAVE_INTERVAL = Duration.ofSeconds(1);
    private static final Duration TICK = Duration.ofMillis(100);
    private static final Duration LAST_FILLS = Duration.ofSeconds(20);

    private final GapFill filler;
    private final RawTopic topic;
    private final StreamSource.Host host;
    private final Clock clock;
    private final TopicCoverage coverage;
    private TopicCoverage.Saved saved;
    private long savedAt = System.nanoTime();
    private RepeatNumbers quoteTwins = new RepeatNumbers();
    private @Nullable GapInWork filling;

    private record GapInWork(Gap gap, FutureTask<Gap> outcome) {}

    LiveRun(GapFill filler) {
        this.filler = filler;
        this.topic = filler.topic();
        this.host = filler.host();
        this.clock = Clock.offset(
                filler.clock(), filler.subscription().feed().delay().negated());
        this.saved = host.position(TopicCoverage.Saved.class).orElse(TopicCoverage.Saved.NOTHING);
        this.coverage = new TopicCoverage(saved);
    }

    void run(LiveClient client) throws InterruptedException {
        coverage.interrupted("the stream was restarted");
        LiveInbox inbox = new LiveInbox();
        try {
            try (LiveClient.Handle unused = client.subscribe(filler.subscription(), inbox)) {
                while (host.pause(Duration.ZERO)) {
                    inbox.pass(this, TICK);
                    attend();
                }
            }
            while (inbox.pass(this, Duration.ZERO)) {
                attend();
            }
            finishFills();
        } finally {
            if (filling != null) {
                filling.outcome.cancel(true);
            }
        }
    }

    private void finishFills() throws InterruptedException {
        coverage.endOutage(clock.instant());
        long deadline = System.nanoTime() + LAST_FILLS.toNanos();
        while (!coverage.open().isEmpty() && System.nanoTime() - deadline < 0) {
            attend();
            Thread.sleep(TICK.toMillis());
        }
        save();
    }

    private void attend() throws InterruptedException {
        if (filling == null) {
            filling = coverage.due(
                            filler.clock().instant(),
                            filler.subscription().feed().delay())
                    .map(this::startFilling)
                    .orElse(null);
        } else if (filling.outcome.isDone()) {
            try {
                coverage.settle(filling.gap, filling.outcome.get());
            } catch (ExecutionException e) {
                throw TickyardException.from(e);
            }
            filling = null;
            save();
        }
        if (System.nanoTime() - savedAt > SAVE_INTERVAL.toNanos()) {
            save();
        }
    }

    private GapInWork startFilling(Gap gap) {
        FutureTask<Gap> outcome = new FutureTask<>(() -> filler.fill(gap));
        Threads.daemon(Thread.currentThread().getName() + "-fill", outcome).start();
        return new GapInWork(gap, outcome);
    }

    /** The coverage never claims more than Kafka has confirmed. */
    private void save() {
        TopicCoverage.Saved now = coverage.saved();
        topic.flush();
        if (!now.equals(saved)) {
            host.save(now);
            saved = now;
        }
        savedAt = System.nanoTime();
    }

    @Override
    public void subscribed() {
        coverage.subscribed(clock.instant());
        quoteTwins = new RepeatNumbers();
        save();
        host.ready();
    }

    /**
     * Two quotes can be alike in everything. Two trades that are, id and nanosecond included, count as two only within
     * a frame; across frames they are one trade sent twice.
     */
    @Override
    public void received(List<LiveMessage> messages) {
        RepeatNumbers inFrame = new RepeatNumbers();
        topic.send(messages.stream()
                .map(message -> (message.type().equals("q") ? quoteTwins : inFrame).number(message))
                .toList());
        Instant now = clock.instant();
        for (LiveMessage message : messages) {
            boolean isBar = message.type().equals("b");
            if (message.time() != LiveMessage.NO_TIME
                    && (isBar || message.type().equals("t") || message.type().equals("q"))) {
                coverage.saw(TimeRange.instant(message.time()).plusSeconds(isBar ? 60 : 0), now);
            }
        }
    }

    @Override
    public void interrupted(Interruption why) {
        coverage.interrupted(why.isSilence() ? TopicCoverage.QUIET : why.reason());
        host.waiting(why.reason());
        save();
    }

    @Override
    public void failed(TickyardException why) {
        coverage.interrupted(why.reason());
        save();
        throw why;
    }
}
