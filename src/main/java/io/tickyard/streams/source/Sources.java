package io.tickyard.streams.source;

import com.google.common.io.Closer;
import io.tickyard.alpaca.live.Feed;
import io.tickyard.alpaca.live.LiveClient;
import io.tickyard.alpaca.live.LiveSubscription;
import io.tickyard.jobs.Inputs;
import io.tickyard.jobs.Outcome;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.uploads.Uploads;
import io.tickyard.uploads.market.MarketData;
import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.springframework.stereotype.Component;

/** Makes the source that a spec describes. */
@Component
public final class Sources implements AutoCloseable {
    private static final Set<String> KIND_OF_ROWS =
            Set.of("source", "feed", "location", "currency", "timeframe", "adjustment");

    private final Upstream upstream;
    private final LiveClient live;
    private final Inputs inputs;
    private final Uploads uploads;
    private final Clock clock;

    Sources(Upstream upstream, LiveProperties properties, Inputs inputs, Uploads uploads, Clock clock) {
        this.upstream = upstream;
        this.live = new LiveClient(properties.settings(upstream));
        this.inputs = inputs;
        this.uploads = uploads;
        this.clock = clock;
    }

    /**
     * Finds out what the source will send, and fails if it cannot run.
     *
     * @param upload where the stream's uploaded file is, if it has one
     */
    public MessageOrigin examine(SourceSpec spec, Folder upload, Consumer<Outcome.Warning> warnings)
            throws IOException, InterruptedException {
        if (spec instanceof SourceSpec.Live alpaca) {
            live.requireKeys();
            return origin(alpaca.subscription());
        } else if (spec instanceof SourceSpec.Replayed replay) {
            try (Closer held = Closer.create()) {
                return origin(read(replay, upload, held), warnings);
            }
        } else if (spec instanceof SourceSpec.Outside outside) {
            return new MessageOrigin(outside.assetClass(), Map.of("source", "kafka"), Set.of("t"));
        }
        return new MessageOrigin(AssetClass.STOCKS, Map.of("source", "generator"), Set.of("t"));
    }

    private static MessageOrigin origin(ReplayInput input, Consumer<Outcome.Warning> warnings) {
        input.warnings().forEach(warnings);
        Map<String, String> metadata = new TreeMap<>(input.metadata());
        metadata.keySet().retainAll(KIND_OF_ROWS);
        Dataset dataset = input.dataset();
        return new MessageOrigin(dataset.assetClass(), metadata, Set.of(RowMessages.typeOf(dataset)));
    }

    private MessageOrigin origin(LiveSubscription subscription) {
        Feed feed = subscription.feed();
        Map<String, String> metadata = new TreeMap<>(Map.of("source", feed.isTest() ? "simulator" : upstream.source()));
        feed.restParameters().forEach((parameter, value) -> metadata.put(parameter.label(), value));
        metadata.put("timeframe", "1Min");
        if (feed.assetClass() == AssetClass.STOCKS) {
            metadata.putAll(Map.of("currency", "USD", "adjustment", "raw"));
        }
        Set<String> types = new TreeSet<>();
        subscription.channels().forEach(channel -> types.addAll(channel.types()));
        if (feed.assetClass() == AssetClass.CRYPTO) {
            types.removeAll(Set.of("c", "x"));
        }
        return new MessageOrigin(feed.assetClass(), metadata, types);
    }

    /** A source for one run; empty where someone else fills the topic. */
    public Optional<StreamSource> open(SourceSpec spec, Folder upload) {
        if (spec instanceof SourceSpec.Live alpaca) {
            return Optional.of((topic, host) ->
                    new LiveRun(new GapFill(upstream.settings(), alpaca.subscription(), topic, host, clock)).run(live));
        } else if (spec instanceof SourceSpec.Replayed replay) {
            return Optional.of((topic, host) -> {
                try (Closer held = Closer.create()) {
                    new Replay(read(replay, upload, held), replay.speed()).run(topic, host);
                }
            });
        } else if (spec instanceof SourceSpec.Generated generated) {
            return Optional.of(new TradeGenerator(generated, clock));
        }
        return Optional.empty();
    }

    private ReplayInput read(SourceSpec.Replayed spec, Folder upload, Closer held)
            throws IOException, InterruptedException {
        if (spec.isUpload()) {
            MarketData data = MarketData.read(uploads, upload, spec.columns());
            return new ReplayInput(data.rows(), Map.of(), data.warnings());
        }
        String job = spec.job();
        Inputs.Input input = job != null ? inputs.job(job) : inputs.table(Objects.requireNonNull(spec.table()), held);
        return new ReplayInput(input.rows().get(), input.metadata(), List.of());
    }

    @Override
    public void close() {
        live.close();
    }
}
