package io.tickyard.streams.flatten;

import com.google.common.collect.AbstractIterator;
import io.tickyard.storage.columns.Batch;
import java.util.BitSet;
import java.util.Iterator;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decoded records, less their duplicates.
 *
 * @param dropped the duplicates among all the task's events
 * @param first the place among those of these records' first event
 */
record KeptEvents(Events records, BitSet dropped, int first) {
    /**
     * Spark reads the records again if it has lost them from its cache. Should Kafka have deleted some meanwhile, the
     * places would be those of other events; so this fails at its end, unless there were as many as {@code counted}.
     */
    static Iterator<KeptEvents> all(Iterator<Events> decoded, BitSet dropped, long counted) {
        return new AbstractIterator<>() {
            private int events;

            @Override
            protected @Nullable KeptEvents computeNext() {
                if (decoded.hasNext()) {
                    KeptEvents next = new KeptEvents(decoded.next(), dropped, events);
                    events += next.records.events();
                    return next;
                }
                if (events != counted) {
                    throw new IllegalStateException("A batch had " + counted + " events, and now has " + events);
                }
                return endOfData();
            }
        };
    }

    /** The rows of one kind; empty if the records had none. */
    Optional<Batch> batch(EventKind kind) {
        Batch batch = records.batches().get(kind);
        if (batch == null) {
            return Optional.empty();
        }
        BitSet kept = new BitSet();
        for (int event = 0, row = 0; event < records.events(); event++) {
            if (records.kind(event) == kind) {
                kept.set(row++, !dropped.get(first + event));
            }
        }
        return Optional.of(batch.select(kept));
    }
}
