package io.tickyard.streams.flatten;

import io.tickyard.streams.source.MessageOrigin;
import java.io.Serializable;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** What one stream flattens, and where to. */
public record FlattenTarget(
        String stream,
        MessageOrigin origin,
        String topic,
        String flattenedTopic,
        String deadLetterTopic,
        String table,
        OutputMode mode,
        Duration trigger)
        implements Serializable {

    /** The consumer group, and the prefix of the transactional ids. */
    String group() {
        return "tickyard-" + stream;
    }

    /** The kinds whose tables are made before the first message comes. */
    public List<EventKind> expectedKinds() {
        return Stream.of(EventKind.values())
                .filter(kind -> origin.types().contains(kind.type()))
                .toList();
    }
}
