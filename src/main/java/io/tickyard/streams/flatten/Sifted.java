package io.tickyard.streams.flatten;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import java.util.BitSet;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.jspecify.annotations.Nullable;

/**
 * A record, less its duplicates.
 *
 * @param dropped the duplicates among all the task's events
 * @param first the place among those of this record's first event
 */
record Sifted(Decoded record, BitSet dropped, int first) {
    static Iterator<Sifted> all(Iterator<Decoded> records, BitSet dropped) {
        AtomicInteger next = new AtomicInteger();
        return Iterators.transform(
                records,
                record ->
                        new Sifted(record, dropped, next.getAndAdd(record.keys().size())));
    }

    /** The rows of one kind. As Spark's own sources do, it gives the same object each time. */
    Iterator<InternalRow> rows(EventKind kind, int width) {
        UnsafeRow row = new UnsafeRow(width);
        return new AbstractIterator<>() {
            private int event = -1;

            @Override
            protected @Nullable InternalRow computeNext() {
                while (++event < record.keys().size()) {
                    if (record.keys().kind(event) == kind && !dropped.get(first + event)) {
                        return record.point(row, event);
                    }
                }
                return endOfData();
            }
        };
    }
}
