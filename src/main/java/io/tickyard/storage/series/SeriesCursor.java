package io.tickyard.storage.series;

import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.SeriesKey;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** A place among rows that are by symbol and time. It moves only forward, and opens them when they are first needed. */
final class SeriesCursor implements Closeable {
    private final Batches.Source source;
    private @Nullable Batches opened;
    private Batch rows = new Batch(List.of());
    private int row;

    interface StretchVisitor {
        void visit(Batch rows, int from, int to);
    }

    SeriesCursor(Batches.Source source) {
        this.source = source;
    }

    /** That of the next row, with its exact instant as the nanoseconds. */
    Optional<SeriesKey> key() throws IOException {
        if (!hasNext()) {
            return Optional.empty();
        }
        KeyColumns keys = new KeyColumns(rows);
        return Optional.of(new SeriesKey(keys.symbol(row), keys.time(row), keys.instant(row)));
    }

    /** Visits a symbol's rows in a range, and passes over all before them. */
    void pass(@Nullable String symbol, TimeRange times, StretchVisitor visitor) throws IOException {
        while (hasNext()) {
            KeyColumns keys = new KeyColumns(rows);
            int order = SeriesKey.compareSymbols(keys.symbol(row), symbol);
            if (order > 0 || (order == 0 && keys.instant(row) > times.end())) {
                return;
            }
            int end = keys.endOfSymbol(row, rows.rows());
            int from = order < 0 ? end : keys.endWithin(row, end, Long.MIN_VALUE, times.start());
            row = keys.endWithin(from, end, Long.MIN_VALUE, times.end() + 1);
            visitor.visit(rows, from, row);
        }
    }

    private boolean hasNext() throws IOException {
        if (opened == null) {
            opened = source.open();
        }
        if (row == rows.rows()) {
            Batch next = opened.next();
            if (next == null) {
                return false;
            }
            rows = next;
            row = 0;
        }
        return true;
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(opened);
    }
}
