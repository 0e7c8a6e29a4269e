package io.tickyard.simulator;

import java.util.List;

/**
 * A valid request for rows.
 *
 * @param symbols sorted and distinct
 * @param barSize meaningful on bar routes only
 * @param actions meaningful for corporate actions only
 */
record Query(
        Route route,
        List<String> symbols,
        Span span,
        int limit,
        BarSize barSize,
        Variant variant,
        ActionFilter actions,
        long now) {
    /** Returns whether the passing of time can no longer change the answer. */
    boolean isSettled() {
        return barSize.next(span.to(), route.asset()) + Nanos.DAY < now;
    }
}
