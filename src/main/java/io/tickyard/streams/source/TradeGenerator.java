package io.tickyard.streams.source;

import com.fasterxml.jackson.databind.node.TextNode;
import io.tickyard.alpaca.live.LiveMessage;
import io.tickyard.market.TimeRange;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Makes up trades. All but a trade's time follows from the seed and its id, and ids count up from 1. */
final class TradeGenerator implements StreamSource {
    private static final int MOST_TRADES_A_RUN = 200_000;
    private static final String EXCHANGES = "VQPNKZ";

    private final SourceSpec.Generated spec;
    private final Clock clock;
    private final List<String> openings;

    /**
     * The batches {@code from} up to {@code to}, whose times count from {@code start}. A run is saved before it is
     * sent, so that after a crash the very same trades can be sent again.
     */
    record BatchRun(long from, long to, Instant start) {}

    TradeGenerator(SourceSpec.Generated spec, Clock clock) {
        this.spec = spec;
        this.clock = clock;
        this.openings = spec.symbols().stream()
                .map(symbol -> "{\"T\":\"t\",\"S\":" + new TextNode(symbol) + ",\"i\":")
                .toList();
    }

    @Override
    public void run(RawTopic topic, Host host) throws InterruptedException {
        host.ready();
        BatchRun run = host.position(BatchRun.class).orElseGet(() -> begin(0, Instant.EPOCH, host));
        while (send(run, topic, host) && run.to != spec.batchCount()) {
            host.awaitRoom();
            Instant due = timeOf(run, run.to);
            if (!host.pause(Duration.between(clock.instant(), due))) {
                return;
            }
            run = begin(run.to, due, host);
        }
    }

    /** A run covers about a second, which keeps the writes to the store few at any rate. */
    private BatchRun begin(long from, Instant due, Host host) {
        long inASecond = spec.interval().isZero()
                ? Long.MAX_VALUE
                : 1000 / spec.interval().toMillis();
        long to = from + Math.max(1, Math.min(inASecond, MOST_TRADES_A_RUN / spec.batchSize()));
        Instant now = clock.instant();
        BatchRun run = new BatchRun(
                from, spec.batchCount() == 0 ? to : Math.min(to, spec.batchCount()), now.isAfter(due) ? now : due);
        host.save(run);
        return run;
    }

    /** Returns whether the whole run was sent. */
    private boolean send(BatchRun run, RawTopic topic, Host host) throws InterruptedException {
        long batch = run.from;
        while (batch < run.to && host.pause(Duration.between(clock.instant(), timeOf(run, batch)))) {
            topic.send(batch(batch, timeOf(run, batch)));
            batch++;
        }
        topic.flush();
        return batch == run.to;
    }

    /** Trades lie a nanosecond apart, so a batch lasts at least its size in nanoseconds. */
    private Instant timeOf(BatchRun run, long batch) {
        return run.start.plusNanos((batch - run.from) * Math.max(spec.interval().toNanos(), spec.batchSize()));
    }

    List<LiveMessage> batch(long number, Instant time) {
        SplittableRandom random = new SplittableRandom(new SplittableRandom(spec.seed()).nextLong() + number).split();
        List<LiveMessage> trades = new ArrayList<>(spec.batchSize());
        for (int i = 0; i < spec.batchSize(); i++) {
            long id = number * spec.batchSize() + i + 1;
            int which = (int) ((id - 1) % openings.size());
            String symbol = spec.symbols().get(which);
            int size = random.nextInt(4) == 0 ? random.nextInt(1, 100) : 100 * random.nextInt(1, 10);
            Instant at = time.plusNanos(i);
            String json = openings.get(which) + id + ",\"x\":\"" + EXCHANGES.charAt(random.nextInt(EXCHANGES.length()))
                    + "\",\"p\":" + BigDecimal.valueOf(cents(symbol, id) + random.nextInt(-3, 4), 2) + ",\"s\":" + size
                    + ",\"c\":[\"@\"" + (size < 100 ? ",\"I\"" : "") + "],\"z\":\"C\",\"t\":\"" + at + "\"}";
            trades.add(new LiveMessage("t", symbol, TimeRange.nanos(at), json));
        }
        return trades;
    }

    /** Two slow waves around a level of the symbol's own. Unlike a random walk, they need no state to carry on. */
    private long cents(String symbol, long id) {
        int level = 2000 + Math.floorMod(symbol.hashCode() * 7919L + spec.seed(), 48_000);
        double phase = (double) id / openings.size() + level;
        return Math.round(level * (1 + 0.02 * StrictMath.sin(phase / 5000) + 0.003 * StrictMath.sin(phase / 170)));
    }
}
