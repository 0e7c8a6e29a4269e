package io.tickyard.simulator.replies;

import io.tickyard.simulator.data.Market;
import io.tickyard.simulator.data.Row;
import io.tickyard.simulator.data.Series;
import io.tickyard.simulator.data.Span;
import java.util.ArrayList;
import java.util.List;

/** Fills one page, at a cost that does not depend on how many pages came before. */
final class Pager {
    /** Counted in {@link Row#weight}. */
    private static final int CAPACITY = 10_000;

    private final List<Row> rows = new ArrayList<>();
    private final int limit;
    private int weight;
    private int toSkip;
    private long time;
    private int seenAtTime;

    private Pager(int limit) {
        this.limit = limit;
    }

    static RowPage page(Market market, RowRequest query, Cursor cursor) {
        Pager pager = new Pager(query.limit());
        Cursor next = null;
        for (String name : market.seriesNames(query)) {
            int order = name.compareTo(cursor.series());
            if (order >= 0
                    && !pager.take(
                            market.series(query, name),
                            query.span(),
                            order == 0 ? cursor : Cursor.start(query.span()))) {
                next = new Cursor(name, pager.time, pager.seenAtTime, 0, false);
                break;
            }
        }
        return new RowPage(query, pager.rows, cursor.stuck() ? cursor : next);
    }

    /** Returns false if a row did not fit; {@code time} and {@code seenAtTime} then locate it. */
    private boolean take(Series<Row> series, Span span, Cursor from) {
        time = from.time();
        toSkip = from.served();
        seenAtTime = 0;
        return series.scan(span.resumeAt(from.time()), this::offer);
    }

    private boolean offer(Row row) {
        if (row.time() != time) {
            time = row.time();
            seenAtTime = 0;
            toSkip = 0;
        }
        if (seenAtTime >= toSkip) {
            if (rows.size() == limit || weight >= Math.max(limit, CAPACITY)) {
                return false;
            }
            rows.add(row);
            weight += row.weight();
        }
        seenAtTime++;
        return true;
    }
}
