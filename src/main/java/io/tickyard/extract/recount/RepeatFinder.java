package io.tickyard.extract.recount;

import io.tickyard.storage.columns.Batch;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells which rows are there once more, among rows that come by symbol and time. */
final class RepeatFinder {
    private final boolean bars;
    private final Set<List<@Nullable Object>> seen = new HashSet<>();
    private String lastSymbol = "";
    private long time = Long.MIN_VALUE;

    RepeatFinder(boolean bars) {
        this.bars = bars;
    }

    /** Ticks can share an instant, so only equal ones are repeats. */
    boolean isRepeat(Batch rows, int row, String symbol, long instant) {
        boolean tied = instant == time && symbol.equals(lastSymbol);
        time = instant;
        lastSymbol = symbol;
        if (bars) {
            return tied;
        } else if (!tied) {
            seen.clear();
        }
        List<@Nullable Object> values = new ArrayList<>(rows.width());
        for (int i = 0; i < rows.width(); i++) {
            values.add(rows.column(i).value(row));
        }
        return !seen.add(values);
    }
}
