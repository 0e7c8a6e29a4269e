package io.tickyard.streams.flatten;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The keys of the latest events, by which a stream without a table knows what it has already passed on. */
final class RecentEvents {
    private static final int KEPT = 1_000_000;

    private final Deque<EventKeys> batches = new ArrayDeque<>();
    private long size;

    void recall(DuplicateFilter filter) {
        batches.forEach(filter::alreadyHeld);
    }

    void remember(EventKeys events) {
        // Small batches are joined, or a slow stream would come to hold a million arrays.
        boolean join = !batches.isEmpty() && batches.getLast().size() < KEPT / 100;
        batches.add(join ? EventKeys.join(List.of(batches.removeLast(), events)) : events);
        size += events.size();
        while (size - batches.getFirst().size() >= KEPT) {
            size -= batches.removeFirst().size();
        }
    }
}
