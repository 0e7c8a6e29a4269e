package io.tickyard.storage.sorting;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Encoder;
import io.tickyard.storage.formats.ParquetEncoder;
import io.tickyard.storage.formats.StoredGroup;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows that are by symbol and time so that row groups end where a symbol or a cell of time does. A busy symbol so
 * has groups of its own, which a reader finds by their statistics and a table takes over undecoded. Thin symbols share.
 */
public final class SeriesGroups implements Encoder {
    private final ParquetEncoder file;
    private final TimeCells cells;
    private @Nullable String symbol;
    private long endOfCell;

    public SeriesGroups(ParquetEncoder file, TimeCells cells) {
        this.file = file;
        this.cells = cells;
    }

    @Override
    public void write(Batch rows, int from, int to) throws IOException {
        KeyColumns keys = new KeyColumns(rows);
        int written = from;
        for (int start = from, end, endOfSymbol = from; start < to; start = end) {
            endOfSymbol = start < endOfSymbol ? endOfSymbol : keys.endOfSymbol(start, to);
            boolean goesOn = Objects.equals(symbol, keys.symbol(start)) && keys.time(start) <= endOfCell;
            symbol = keys.symbol(start);
            endOfCell = cells.endOf(keys.time(start));
            end = start + 1;
            while (end < endOfSymbol && keys.time(end) <= endOfCell) {
                end++;
            }
            if (!goesOn
                    && Math.max(file.rowsInGroup() + start - written, end - start)
                            >= ParquetEncoder.FEWEST_ROWS_TO_COPY) {
                file.write(rows, written, start);
                file.endGroup();
                written = start;
            }
        }
        file.write(rows, written, to);
    }

    /** A large group of several symbols is cut anew. */
    @Override
    public boolean copy(StoredGroup group) throws IOException {
        Bounds rows = Bounds.of(group);
        return (Objects.equals(rows.firstSymbol(), rows.lastSymbol()) || group.rows() <= 2 * Batch.USUAL_ROWS)
                && file.copy(group);
    }

    @Override
    public void finish() throws IOException {
        file.finish();
    }
}
