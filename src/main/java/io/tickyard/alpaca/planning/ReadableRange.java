package io.tickyard.alpaca.planning;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TimeScale;
import java.util.List;

/** Finds how late a query may read: not past now, and on the free plan not into the last 15 minutes. */
final class ReadableRange {
    /** The delay that Alpaca states, then longer ones in case our clock is ahead of its clock. */
    private static final List<Long> DELAYS =
            List.of(15 * TimeRange.MINUTE + 2 * TimeRange.SECOND, 16 * TimeRange.MINUTE, 20 * TimeRange.MINUTE);

    private ReadableRange() {}

    /** The query's own end wherever that may be read. The result can lie before the query's start. */
    static long end(Query query, Probes probes, long now) throws InterruptedException {
        if (query.dataset().kind().times() != TimeScale.INSTANTS) {
            return query.range().end();
        }
        long end = Math.min(query.range().end(), now);
        if (query.dataset().assetClass() == AssetClass.CRYPTO
                || "iex".equals(query.parameters().get(Parameter.FEED))
                || end <= now - DELAYS.get(DELAYS.size() - 1)) {
            return end;
        }
        for (int tried = 0; ; tried++) {
            try {
                probes.firstPage(query.withRange(new TimeRange(end - TimeRange.SECOND, end)), 1);
                return end;
            } catch (TickyardException e) {
                if (e.code() != ErrorCode.ALPACA_FORBIDDEN || tried == DELAYS.size()) {
                    throw e;
                }
                end = Math.min(end, (now - DELAYS.get(tried)) / TimeRange.SECOND * TimeRange.SECOND);
            }
        }
    }
}
