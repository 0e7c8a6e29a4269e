package io.tickyard.streams.source;

import io.tickyard.alpaca.live.LiveMessage;
import io.tickyard.market.TimeRange;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

/** Sends stored rows in time order, spaced as they happened but {@code speed} times faster. They keep their times. */
final class Replay implements StreamSource {
    private static final long SAVE_INTERVAL = TimeRange.SECOND;
    private static final long SHORTEST_PAUSE = TimeRange.SECOND / 200;

    private final ReplayInput input;
    private final double speed;
    private final List<LiveMessage> pending = new ArrayList<>();
    private long savedAt = System.nanoTime();

    /** Kafka has every row before this time. The rows of the time itself are all sent again. */
    record Position(long time) {}

    Replay(ReplayInput input, double speed) {
        this.input = input;
        this.speed = speed;
    }

    @Override
    public void run(RawTopic topic, Host host) throws InterruptedException {
        RowMessages messages = new RowMessages(input.dataset());
        Iterator<Row> rows = input.from(
                host.position(Position.class).map(Position::time).orElse(LiveMessage.NO_TIME), messages.fields());
        host.ready();
        long firstTime = LiveMessage.NO_TIME;
        long began = 0;
        while (rows.hasNext()) {
            LiveMessage message = message(rows.next(), messages);
            if (firstTime == LiveMessage.NO_TIME) {
                firstTime = message.time();
                began = System.nanoTime();
            }
            long early = (long) ((message.time() - firstTime) / speed) - (System.nanoTime() - began);
            if (early > SHORTEST_PAUSE || pending.size() == RawTopic.MESSAGES_A_RECORD) {
                send(topic, host);
                if (!host.pause(Duration.ofNanos(early))) {
                    break;
                }
            }
            pending.add(message);
        }
        send(topic, host);
        topic.flush();
    }

    private static LiveMessage message(Row row, RowMessages messages) {
        return messages.next(
                row.isNullAt(0) ? "" : row.getString(0),
                row.isNullAt(1) ? LiveMessage.NO_TIME : row.getLong(1),
                IntStream.range(2, row.size()).mapToObj(row::get).toList());
    }

    private void send(RawTopic topic, Host host) throws InterruptedException {
        topic.send(pending);
        if (!pending.isEmpty() && System.nanoTime() - savedAt > SAVE_INTERVAL) {
            topic.flush();
            host.save(new Position(pending.get(pending.size() - 1).time()));
            savedAt = System.nanoTime();
        }
        pending.clear();
        host.awaitRoom();
    }
}
