package io.tickyard.streams.flatten;

import java.util.BitSet;
import org.apache.spark.sql.catalyst.expressions.XXH64;

/**
 * Finds the events of a batch that the output already holds, or that the batch holds twice.
 *
 * <p>Events alike in every field can be real, so they are counted, not merely matched. Such twins are numbered from 0:
 * by their {@code repeat} field or, failing that, by their order within one Kafka record. Twin n is new unless more
 * than n like it are held. A record that is sent again thus adds nothing, while twins in one record are all kept.
 */
final class DuplicateFilter {
    private final EventKeys batch;

    /** An open-addressed table of each distinct key's first event, plus one. */
    private final int[] slots;

    private final int[] firstAlike;
    private final int[] held;

    DuplicateFilter(EventKeys batch) {
        this.batch = batch;
        this.slots = new int[Integer.highestOneBit(Math.max(1, batch.size())) << 2];
        this.firstAlike = new int[batch.size()];
        this.held = new int[batch.size()];
        for (int event = 0; event < batch.size(); event++) {
            int slot = slotOf(batch.time(event), batch.hash(event));
            if (slots[slot] == 0) {
                slots[slot] = event + 1;
            }
            firstAlike[event] = slots[slot] - 1;
        }
    }

    /** Counts events that the output already holds. Those that match nothing in the batch do no harm. */
    void alreadyHeld(EventKeys events) {
        for (int event = 0; event < events.size(); event++) {
            int first = slots[slotOf(events.time(event), events.hash(event))] - 1;
            if (first >= 0) {
                held[first]++;
            }
        }
    }

    /** The events to drop. Call it once, last. */
    BitSet duplicates() {
        BitSet duplicates = new BitSet();
        int[] lastAlike = new int[batch.size()];
        int[] twin = new int[batch.size()];
        int recordStart = 0;
        for (int event = 0; event < batch.size(); event++) {
            recordStart = batch.startsRecord(event) ? event : recordStart;
            int first = firstAlike[event];
            if (batch.repeat(event) != 0) {
                twin[event] = Math.max(0, batch.repeat(event));
            } else if (first != event && lastAlike[first] >= recordStart) {
                twin[event] = twin[lastAlike[first]] + 1;
            }
            lastAlike[first] = event;
            if (twin[event] < held[first]) {
                duplicates.set(event);
            } else {
                held[first]++;
            }
        }
        return duplicates;
    }

    private int slotOf(long time, long hash) {
        int slot = (int) XXH64.hashLong(time, hash) & (slots.length - 1);
        while (slots[slot] != 0 && (batch.hash(slots[slot] - 1) != hash || batch.time(slots[slot] - 1) != time)) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }
}
