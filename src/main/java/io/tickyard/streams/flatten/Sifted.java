package io.tickyard.streams.flatten;

import com.google.common.collect.Iterators;
import io.tickyard.results.Block;
import io.tickyard.results.BlockRow;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * Decoded records, less their duplicates.
 *
 * @param dropped the duplicates among all the task's events
 * @param first the place among those of these records' first event
 */
record Sifted(Decoded records, BitSet dropped, int first) {
    static Iterator<Sifted> all(Iterator<Decoded> decoded, BitSet dropped) {
        AtomicInteger next = new AtomicInteger();
        return Iterators.transform(decoded, records -> new Sifted(records, dropped, next.getAndAdd(records.events())));
    }

    /** The rows of one kind. As Spark's own sources do, it gives the same object each time. */
    Iterator<InternalRow> rows(EventKind kind) {
        Block block = records.blocks().get(kind);
        if (block == null) {
            return Collections.emptyIterator();
        }
        int[] kept = new int[block.rows()];
        int count = 0;
        for (int event = 0, row = 0; event < records.events(); event++) {
            if (records.kind(event) == kind) {
                kept[count] = row++;
                count += dropped.get(first + event) ? 0 : 1;
            }
        }
        return BlockRow.over(block, kept, count);
    }
}
