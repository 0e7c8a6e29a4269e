package io.tickyard.simulator.data;

import java.util.function.IntPredicate;

/** A range of time, both ends included, and the direction to walk it in. It is empty if {@code from > to}. */
public record Span(long from, long to, boolean descending) {
    public boolean contains(long time) {
        return from <= time && time <= to;
    }

    Span within(long earliest, long latest) {
        return new Span(Math.max(from, earliest), Math.min(to, latest), descending);
    }

    /** Returns what is left to walk from {@code time} on. */
    public Span resumeAt(long time) {
        return descending ? within(from, time) : within(time, to);
    }

    /** Visits {@code first} to {@code last} in this span's direction; returns false as soon as the visitor does. */
    public boolean walk(long first, long last, IntPredicate visitor) {
        for (long step = 0; step <= last - first; step++) {
            if (!visitor.test((int) (descending ? last - step : first + step))) {
                return false;
            }
        }
        return true;
    }
}
