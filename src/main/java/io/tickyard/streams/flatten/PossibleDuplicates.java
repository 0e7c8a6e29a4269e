package io.tickyard.streams.flatten;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Iterator;
import java.util.Map;

/**
 * The events of one task that may have their like outside it, so that only the driver can judge them. They are chosen
 * by kind and time, which keeps events that are alike together.
 *
 * @param places of the keys among the task's events, in the same order
 */
record PossibleDuplicates(EventKeys keys, BitSet places) implements Serializable {
    /** Takes each kind's events up to and including its time in {@code upTo}. */
    static PossibleDuplicates of(Iterator<Events> decoded, Map<EventKind, Long> upTo) {
        PossibleDuplicates found = new PossibleDuplicates(new EventKeys(0), new BitSet());
        for (int first = 0; decoded.hasNext(); ) {
            Events part = decoded.next();
            if (upTo.entrySet().stream().anyMatch(last -> part.hasAnyUpTo(last.getKey(), last.getValue()))) {
                found.add(part.keys(), first, upTo);
            }
            first += part.events();
        }
        return found;
    }

    private void add(EventKeys part, int first, Map<EventKind, Long> upTo) {
        for (int event = 0; event < part.size(); event++) {
            if (part.startsRecord(event)) {
                keys.startRecord();
            }
            Long last = upTo.get(part.kind(event));
            if (last != null && part.time(event) <= last) {
                keys.add(part.kind(event), part.time(event), part.hash(event), part.repeat(event));
                places.set(first + event);
            }
        }
    }
}
