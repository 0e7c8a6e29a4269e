package io.tickyard.streams.source;

import io.tickyard.alpaca.live.Channel;
import io.tickyard.alpaca.live.Feed;
import io.tickyard.alpaca.live.LiveSubscription;
import io.tickyard.market.AssetClass;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A {@link StreamSourceRequest}, understood. */
public sealed interface SourceSpec {
    /** The request that means exactly this. */
    StreamSourceRequest toRequest();

    static SourceSpec parse(StreamSourceRequest request) {
        return SourceParser.parse(request);
    }

    /** Alpaca's WebSocket. */
    record Live(LiveSubscription subscription) implements SourceSpec {
        @Override
        public StreamSourceRequest toRequest() {
            Feed feed = subscription.feed();
            return SourceParser.request(Map.of(
                    "type",
                    "alpaca",
                    "assetClass",
                    feed.assetClass().label(),
                    feed.assetClass() == AssetClass.CRYPTO ? "location" : "feed",
                    feed.name(),
                    "symbols",
                    new TreeSet<>(subscription.symbols()),
                    "channels",
                    subscription.channels().stream()
                            .sorted()
                            .map(Channel::label)
                            .toList()));
        }
    }

    /** Synthetic trades. A {@code batchCount} of 0 is endless. */
    record Generated(List<String> symbols, int batchSize, Duration interval, long batchCount, long seed)
            implements SourceSpec {
        @Override
        public StreamSourceRequest toRequest() {
            return SourceParser.request(Map.of(
                    "type", "generator",
                    "symbols", symbols,
                    "batchSize", batchSize,
                    "interval", text(interval),
                    "batchCount", batchCount,
                    "seed", seed));
        }
    }

    /** A job's rows, a table's or, where neither is named, an uploaded file's. The top {@code speed} is infinite. */
    record Replayed(@Nullable String job, @Nullable String table, Map<String, String> columns, double speed)
            implements SourceSpec {
        public boolean isUpload() {
            return job == null && table == null;
        }

        @Override
        public StreamSourceRequest toRequest() {
            Map<String, @Nullable Object> fields = new HashMap<>();
            fields.put("type", "replay");
            fields.put("job", job);
            fields.put("table", table);
            fields.put("columns", columns.isEmpty() ? null : columns);
            fields.put(
                    "speed",
                    Double.isInfinite(speed)
                            ? "max"
                            : BigDecimal.valueOf(speed).stripTrailingZeros().toPlainString());
            return SourceParser.request(fields);
        }
    }

    /** A topic that someone else fills. */
    record Outside(AssetClass assetClass) implements SourceSpec {
        @Override
        public StreamSourceRequest toRequest() {
            return SourceParser.request(Map.of("type", "kafka", "assetClass", assetClass.label()));
        }
    }

    /** A length of time as requests spell it. */
    static String text(Duration time) {
        return time.toMillis() % 1000 == 0 ? time.toSeconds() + "s" : time.toMillis() + "ms";
    }
}
