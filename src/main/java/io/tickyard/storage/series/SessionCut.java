package io.tickyard.storage.series;

import io.tickyard.market.Session;
import io.tickyard.market.Width;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.SeriesKey;
import java.util.BitSet;
import java.util.function.UnaryOperator;

/** Keeps the rows of a session. A row without a time is in none. */
public final class SessionCut implements UnaryOperator<Batch> {
    private final Grid grid;

    public SessionCut(Session session) {
        this.grid = new Grid(session, Width.DAY);
    }

    @Override
    public Batch apply(Batch rows) {
        KeyColumns keys = new KeyColumns(rows);
        BitSet kept = new BitSet(rows.rows());
        for (int from = 0, to; from < rows.rows(); from = to) {
            long time = keys.instant(from);
            to = from + 1;
            if (time != SeriesKey.NO_TIME) {
                grid.moveTo(time);
                to = keys.endWithin(from, rows.rows(), time, grid.until());
                kept.set(from, to, grid.start() != Grid.OUTSIDE);
            }
        }
        return rows.select(kept);
    }
}
