package io.tickyard.streams;

import io.tickyard.platform.store.StoredValues;
import io.tickyard.streams.flatten.FlattenProgress;
import io.tickyard.streams.flatten.FlattenTarget;
import io.tickyard.streams.source.Gap;
import io.tickyard.streams.source.MessageOrigin;
import io.tickyard.streams.source.SourceSpec;
import io.tickyard.streams.source.TopicCoverage;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the store holds of a stream.
 *
 * @param bookmark how far its source has come, as JSON in the source's own form
 */
record StoredStream(
        StreamDefinition definition,
        MessageOrigin origin,
        Instant createdAt,
        StreamStatus status,
        @Nullable String bookmark,
        FlattenProgress ledger) {
    String id() {
        return definition.id();
    }

    FlattenTarget target() {
        return definition.target(origin);
    }

    List<Gap> gaps() {
        if (bookmark == null || !(definition.source() instanceof SourceSpec.Live)) {
            return List.of();
        }
        return StoredValues.read(bookmark, TopicCoverage.Saved.class).gaps().stream()
                .map(gap -> status.state().hasEnded() ? gap.abandoned() : gap)
                .toList();
    }
}
