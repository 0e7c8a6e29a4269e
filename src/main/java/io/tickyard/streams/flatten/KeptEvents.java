package io.tickyard.streams.flatten;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import io.tickyard.engine.BatchRow;
import io.tickyard.storage.columns.Batch;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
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

    /** The rows of one kind. As Spark's own sources do, it gives the same object each time. */
    Iterator<InternalRow> rows(EventKind kind) {
        return Iterators.concat(Iterators.transform(batches(kind), BatchRow::over));
    }

    /** The same in no batch or in one. */
    Iterator<Batch> batches(EventKind kind) {
        Batch batch = records.batches().get(kind);
        if (batch == null) {
            return Collections.emptyIterator();
        }
        BitSet kept = new BitSet();
        for (int event = 0, row = 0; event < records.events(); event++) {
            if (records.kind(event) == kind) {
                kept.set(row++, !dropped.get(first + event));
            }
        }
        return List.of(batch.select(kept)).iterator();
    }
}
