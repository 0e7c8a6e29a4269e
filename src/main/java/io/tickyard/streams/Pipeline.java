package io.tickyard.streams;

import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.platform.Threads;
import io.tickyard.streams.flatten.Flattening;
import io.tickyard.streams.kafka.Kafka;
import io.tickyard.streams.source.RawTopic;
import io.tickyard.streams.source.StreamSource;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One running stream: a thread for its source, one for its flattening, and three that look after it. The topic lies
 * between the first two, so either can fail and start again without the other.
 */
final class Pipeline {
    private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);
    private static final String FLATTENING = "flattening";
    private static final String PINOT = "setup of Pinot";
    private static final Duration LAST_WAIT_FOR_PINOT = Duration.ofSeconds(10);

    private final StreamJournal journal;
    private final StreamDefinition definition;
    private final StreamServices services;
    private final StreamVitals vitals = new StreamVitals();
    private final Flattening flattening;
    private final Retrier retrier;
    private final CountDownLatch stop = new CountDownLatch(1);
    private final CountDownLatch pinotReady = new CountDownLatch(1);
    private final CountDownLatch ended = new CountDownLatch(1);
    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private volatile boolean sourceEnded;
    private volatile boolean aborted;

    Pipeline(StoredStream stream, StreamServices services) {
        this.journal = new StreamJournal(services.store(), stream);
        this.definition = stream.definition();
        this.services = services;
        this.flattening =
                new Flattening(stream.target(), journal, services.checkpoints(stream.id()), services.shared());
        this.retrier = new Retrier(
                stream.id(), vitals, () -> aborted || services.shared().spark().isStopping());
    }

    StoredStream stream() {
        return journal.stream();
    }

    StreamVitals vitals() {
        return vitals;
    }

    /** Starts the threads. {@code onEnd} runs once the stream's end is stored. */
    void start(Runnable onEnd) {
        if (stream().status().state() == StreamState.STOPPING) {
            stop.countDown();
        }
        StreamUpkeep upkeep = new StreamUpkeep(journal, vitals, flattening, services);
        spawn("source", this::fill);
        spawn(
                "lag",
                () -> retrier.run("check of the lag", () -> upkeep.watchLag(() -> vitals.clear("check of the lag"))));
        spawn("tidy", () -> retrier.run("tidying", () -> upkeep.tidy(() -> vitals.clear("tidying"))));
        spawn("pinot", () -> {
            retrier.run(PINOT, upkeep::setUpPinot);
            pinotReady.countDown();
        });
        spawn("flatten", () -> {
            flatten();
            finish(onEnd);
        });
        threads.forEach(Thread::start);
    }

    private interface PipelinePart {
        void run() throws InterruptedException;
    }

    private void spawn(String name, PipelinePart part) {
        threads.add(Threads.daemon("stream-" + definition.id() + "-" + name, () -> {
            try {
                services.shared().spark().workAs(group());
                part.run();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            } catch (TickyardException e) {
                vitals.trouble(name, e.code(), e.reason());
            }
        }));
    }

    private String group() {
        return "stream-" + definition.id();
    }

    private void fill() throws InterruptedException {
        try {
            retrier.run(SourceHost.PART, this::runSource);
        } catch (TickyardException e) {
            fail(e);
        }
        sourceEnded = true;
    }

    private void runSource() throws IOException, InterruptedException {
        if (stop.getCount() == 0) {
            return;
        }
        SourceHost host = new SourceHost(journal, vitals, stop);
        Optional<StreamSource> source = services.sources().open(definition.source(), services.upload(definition.id()));
        if (source.isEmpty()) {
            host.ready();
            stop.await();
            return;
        }
        Kafka kafka = services.shared().kafka();
        int partitions = kafka.ensure(definition.topic(), definition.partitions(), definition.replicationFactor());
        try (RawTopic topic = new RawTopic(kafka.connection(), definition.topic(), partitions, host.sent())) {
            source.get().run(topic, host);
        }
    }

    private void flatten() throws InterruptedException {
        try {
            retrier.run(FLATTENING, () -> {
                services.ensureTopics(definition);
                flattening.run(() -> sourceEnded, () -> vitals.clear(FLATTENING));
            });
        } catch (TickyardException e) {
            fail(e);
        }
    }

    private void fail(TickyardException cause) throws InterruptedException {
        LOG.warn("Stream {} failed: {}", definition.id(), cause.reason());
        retrier.run("store", () -> journal.change(status -> status.failing(cause)));
        stop.countDown();
    }

    private void finish(Runnable onEnd) throws InterruptedException {
        // A short stream can end before Pinot has answered.
        boolean pinotIsReady = pinotReady.await(LAST_WAIT_FOR_PINOT.toMillis(), TimeUnit.MILLISECONDS);
        String ofPinot = "The stream ended before its Pinot table was set up. "
                + vitals.troubleOf(PINOT).orElse("");
        aborted = true;
        threads.stream().filter(thread -> thread != Thread.currentThread()).forEach(Thread::interrupt);
        new Retrier(definition.id(), vitals, services.shared().spark()::isStopping)
                .run(
                        "store",
                        () -> journal.change(status -> (pinotIsReady
                                        ? status
                                        : status.warned(WarningCode.PINOT_UNAVAILABLE, ofPinot.strip()))
                                .ended(services.shared().clock().instant())));
        LOG.info("Stream {} is {}", definition.id(), stream().status().state());
        onEnd.run();
        ended.countDown();
    }

    /** Stops the source, flattens what it has sent, and waits for that; returns whether the stream has ended. */
    boolean stop(Duration patience) throws InterruptedException {
        journal.change(StreamStatus::stopping);
        stop.countDown();
        return ended.await(patience.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Ends the threads at once, and leaves the stream in the store as it is. */
    synchronized void abort() {
        if (aborted) {
            return;
        }
        aborted = true;
        threads.forEach(Thread::interrupt);
        services.shared().spark().cancel(group());
    }

    void awaitExit(Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        for (Thread thread : threads) {
            TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
        }
    }
}
