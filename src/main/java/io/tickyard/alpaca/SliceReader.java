package io.tickyard.alpaca;

import io.tickyard.alpaca.pages.Page;
import io.tickyard.alpaca.pages.PageDecoder;
import io.tickyard.alpaca.pages.SliceDelivery;
import io.tickyard.alpaca.rate.RateBudget;
import io.tickyard.market.Column;
import io.tickyard.market.Query;
import io.tickyard.storage.columns.Batch;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads many slices at once for one consumer, so that requests in flight do not depend on the number of cores.
 *
 * <p>Each open slice has a thread that mostly waits for Alpaca, and room for a few pages. The readers of a process
 * split {@code maxInFlight} open slices among them, which bounds memory whatever the size of the work.
 */
public final class SliceReader implements AutoCloseable {
    private static final AtomicLong HELD = new AtomicLong();
    private static final int PAGES_AHEAD_IN_ANY_ORDER = 2;
    private static final int PAGES_AHEAD_IN_PLAN_ORDER = 6;

    /** How deliveries are ordered, and how far the reader runs ahead of its consumer. */
    public enum Mode {
        /** Slices interleave, and each ends as soon as it can. */
        AS_THEY_COME,
        /** Slices come in plan order. Reading ahead starts once a second delivery is asked for. */
        IN_ORDER,
        /** Slices come in plan order, and nothing is fetched before it is asked for. */
        ON_DEMAND
    }

    private final AlpacaClient client;
    private final Query query;
    private final List<Column> columns;
    private final Iterator<Slice> pending;
    private final Mode mode;
    private final int siblings;
    private final FetchStats stats;

    private final RateBudget.ReaderShare share = new RateBudget.ReaderShare();
    private final BlockingQueue<Handover> arrivals = new LinkedBlockingQueue<>();
    private final Deque<Lane> lanes = new ArrayDeque<>();
    private @Nullable Handover current;
    private boolean ahead;
    private boolean closed;

    private record Handover(
            Lane lane,
            @Nullable SliceDelivery delivery,
            @Nullable Throwable failure) {
        void release() {
            if (delivery instanceof Page page) {
                HELD.addAndGet(-page.rows().bytes());
                lane.room.release();
            }
        }
    }

    /**
     * Opens a reader. It makes no request until the first call to {@link #next}.
     *
     * @param columns those of the query that pages should hold
     * @param siblings how many readers run this plan at the same time, this one included
     */
    public SliceReader(
            AlpacaClient client,
            Query query,
            List<Column> columns,
            List<Slice> slices,
            Mode mode,
            int siblings,
            FetchStats stats) {
        this.client = client.serving(query.dataset());
        this.query = query;
        this.columns = columns;
        this.pending = slices.iterator();
        this.mode = mode;
        this.siblings = siblings;
        this.stats = stats;
        this.ahead = mode == Mode.AS_THEY_COME;
        this.client.openReaders().incrementAndGet();
    }

    /** Offers each row of a query in one walk, and returns the symbols that were refused or had a malformed record. */
    public static Set<String> forEachRow(AlpacaClient client, Query query, FetchStats stats, ObjIntConsumer<Batch> rows)
            throws InterruptedException {
        return forEachRow(client, query, Slice.uncut(query), stats, rows);
    }

    /** The same for some slices, whose rows come in no order. */
    public static Set<String> forEachRow(
            AlpacaClient client, Query query, List<Slice> slices, FetchStats stats, ObjIntConsumer<Batch> rows)
            throws InterruptedException {
        Set<String> flawed = new HashSet<>();
        try (SliceReader reader =
                new SliceReader(client, query, query.columns(), slices, Mode.AS_THEY_COME, 1, stats)) {
            for (Optional<SliceDelivery> next = reader.next(); next.isPresent(); next = reader.next()) {
                if (next.get() instanceof Page page) {
                    for (int row = 0; row < page.rows().rows(); row++) {
                        rows.accept(page.rows(), row);
                    }
                    page.rejects().forEach(reject -> flawed.add(String.valueOf(reject.symbol())));
                } else if (next.get() instanceof SliceDelivery.End end) {
                    flawed.addAll(end.findings().refused().keySet());
                }
            }
        }
        return flawed;
    }

    /** Bytes of the pages held by all readers of this process. */
    static long bytesHeld() {
        return HELD.get();
    }

    /** The next delivery; empty once every slice has ended. */
    public Optional<SliceDelivery> next() throws InterruptedException {
        if (current != null) {
            current.release();
            current = null;
            if (mode == Mode.IN_ORDER && !ahead) {
                ahead = true;
                lanes.forEach(lane -> lane.room.release(PAGES_AHEAD_IN_PLAN_ORDER - 1));
            }
        }
        while (pending.hasNext() && lanes.size() < window()) {
            Lane lane = new Lane(pending.next());
            lanes.add(lane);
            lane.thread.start();
        }
        if (lanes.isEmpty()) {
            return Optional.empty();
        }
        Handover arrival = lanes.getFirst().outbox.take();
        if (arrival.failure instanceof Error error) {
            throw error;
        } else if (arrival.failure instanceof RuntimeException failure) {
            throw failure;
        } else if (arrival.delivery instanceof SliceDelivery.End) {
            lanes.remove(arrival.lane);
        }
        current = arrival;
        return Optional.ofNullable(arrival.delivery);
    }

    private int window() {
        int readers = Math.max(siblings, client.openReaders().get());
        return ahead ? Math.max(1, client.settings().maxInFlight() / readers) : 1;
    }

    /** Stops every request, and lets go of every page. */
    @Override
    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        client.openReaders().decrementAndGet();
        lanes.forEach(lane -> lane.thread.interrupt());
        lanes.forEach(Lane::awaitExit);
        for (Lane lane : lanes) {
            for (Handover left = lane.outbox.poll(); left != null; left = lane.outbox.poll()) {
                left.release();
            }
        }
        if (current != null) {
            current.release();
        }
    }

    /** One open slice and the thread that walks it. */
    private final class Lane {
        private final Slice slice;
        private final Thread thread;
        private final Semaphore room;
        private final BlockingQueue<Handover> outbox;

        Lane(Slice slice) {
            boolean anyOrder = mode == Mode.AS_THEY_COME;
            this.slice = slice;
            this.outbox = anyOrder ? arrivals : new LinkedBlockingQueue<>();
            this.room = new Semaphore(anyOrder ? PAGES_AHEAD_IN_ANY_ORDER : ahead ? PAGES_AHEAD_IN_PLAN_ORDER : 1);
            this.thread = new Thread(this::run, "alpaca-slice-" + slice.index());
            thread.setDaemon(true);
        }

        private void run() {
            try {
                client.requireKeysFor(query.dataset());
                PageDecoder decoder = new PageDecoder(slice, columns);
                SliceWalk walk = new SliceWalk(
                        slice.of(query),
                        (part, token) -> new PageFetch(
                                        client,
                                        share,
                                        slice.index(),
                                        stats,
                                        PageAddress.of(client.endpoint(), part, token),
                                        token == null && SliceWalk.isLong(part))
                                .run(reply -> decoder.decode(part, reply)));
                while (!walk.isDone()) {
                    room.acquire();
                    walk.next().ifPresent(page -> {
                        HELD.addAndGet(page.rows().bytes());
                        outbox.add(new Handover(this, page, null));
                    });
                }
                outbox.add(new Handover(this, new SliceDelivery.End(slice, walk.findings()), null));
            } catch (InterruptedException e) {
                // Only close() interrupts a lane, and nobody reads after that.
                Thread.currentThread().interrupt();
            } catch (RuntimeException | Error e) {
                outbox.add(new Handover(this, null, e));
            }
        }

        private void awaitExit() {
            boolean interrupted = false;
            while (thread.isAlive()) {
                try {
                    thread.join();
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
