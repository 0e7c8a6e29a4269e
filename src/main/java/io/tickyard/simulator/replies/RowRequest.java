package io.tickyard.simulator.replies;

import io.tickyard.simulator.Route;
import io.tickyard.simulator.data.ActionFilter;
import io.tickyard.simulator.data.BarSize;
import io.tickyard.simulator.data.Nanos;
import io.tickyard.simulator.data.Span;
import io.tickyard.simulator.data.Variant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A valid request for rows.
 *
 * @param symbols sorted and distinct
 * @param barSize meaningful on bar routes only
 * @param asof the day whose tickers the symbols are; null to match rows by the ticker alone
 * @param actions meaningful for corporate actions only
 * @param parameters as they were sent
 */
public record RowRequest(
        Route route,
        List<String> symbols,
        Span span,
        int limit,
        BarSize barSize,
        Variant variant,
        @Nullable LocalDate asof,
        ActionFilter actions,
        Map<String, String> parameters,
        long now) {
    /** Returns whether the passing of time can no longer change the answer. */
    boolean isSettled() {
        return !route.isTrading() && barSize.next(span.to(), route.asset()) + Nanos.DAY < now;
    }
}
