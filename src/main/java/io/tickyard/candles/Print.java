package io.tickyard.candles;

import org.apache.spark.unsafe.types.UTF8String;

/**
 * A trade as a candidate for an open or a close. Prints go by time, then id, and then by price, so that even a
 * repeated id leaves nothing to the order of the rows.
 *
 * @param id empty if there is none. Shorter ids come first, which for digits is their order as numbers of any size
 */
record Print(long time, UTF8String id, double price) {
    boolean isBefore(Print other) {
        if (time != other.time) {
            return time < other.time;
        }
        int byLength = Integer.compare(id.numBytes(), other.id.numBytes());
        int byId = byLength != 0 ? byLength : id.binaryCompare(other.id);
        return byId != 0 ? byId < 0 : Double.compare(price, other.price) < 0;
    }

    /** The same, no longer sharing memory with the row that it came from. */
    Print kept() {
        return new Print(time, id.copy(), price);
    }
}
