package io.tickyard.streams.source;

import io.tickyard.alpaca.live.Interruption;
import io.tickyard.alpaca.live.LiveListener;
import io.tickyard.alpaca.live.LiveMessage;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * Passes a subscription's news from the feed's shared thread to the stream's own, in order. It never makes the feed
 * wait: once it is full it takes nothing more, and what it turned away becomes a gap.
 */
final class LiveInbox implements LiveListener {
    private static final long MOST_CHARACTERS = 16 << 20;

    private final BlockingQueue<Consumer<LiveListener>> news = new LinkedBlockingQueue<>();
    private final AtomicLong characters = new AtomicLong();
    private volatile boolean overflowed;

    /** Tells the listener the next piece of news, and returns whether one came in time. */
    boolean pass(LiveListener listener, Duration patience) throws InterruptedException {
        Consumer<LiveListener> next = news.poll(patience.toMillis(), TimeUnit.MILLISECONDS);
        if (next != null) {
            next.accept(listener);
        }
        return next != null;
    }

    @Override
    public void subscribed() {
        add(LiveListener::subscribed);
    }

    @Override
    public void received(List<LiveMessage> messages) {
        long size =
                messages.stream().mapToLong(message -> message.json().length()).sum();
        if (characters.addAndGet(size) > MOST_CHARACTERS) {
            failed(new TickyardException(
                    ErrorCode.KAFKA_UNAVAILABLE, "Kafka takes messages more slowly than Alpaca sends them."));
            overflowed = true;
        }
        add(listener -> {
            characters.addAndGet(-size);
            listener.received(messages);
        });
    }

    @Override
    public void interrupted(Interruption why) {
        add(listener -> listener.interrupted(why));
    }

    @Override
    public void failed(TickyardException why) {
        add(listener -> listener.failed(why));
    }

    private void add(Consumer<LiveListener> item) {
        if (!overflowed) {
            news.add(item);
        }
    }
}
