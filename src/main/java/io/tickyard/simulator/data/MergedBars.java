package io.tickyard.simulator.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;

/** Larger bars made of smaller ones. A span selects bars by their own timestamps and never cuts one short. */
record MergedBars(Series<Bar> parts, BarSize size, Asset asset) implements Series<Bar> {
    @Override
    public boolean scan(Span span, Predicate<Bar> sink) {
        Span covered = new Span(size.next(span.from() - 1, asset), size.next(span.to(), asset) - 1, span.descending());
        List<Bar> pending = new ArrayList<>();
        return parts.scan(covered, part -> {
                    boolean wanted =
                            pending.isEmpty() || startOf(part) == startOf(pending.get(0)) || flush(pending, span, sink);
                    pending.add(part);
                    return wanted;
                })
                && (pending.isEmpty() || flush(pending, span, sink));
    }

    private boolean flush(List<Bar> pending, Span span, Predicate<Bar> sink) {
        if (span.descending()) {
            Collections.reverse(pending);
        }
        Bar merged = Bar.merge(startOf(pending.get(0)), pending);
        pending.clear();
        return sink.test(merged);
    }

    private long startOf(Bar part) {
        return size.floor(part.time(), asset);
    }
}
