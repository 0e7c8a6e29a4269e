package io.tickyard.alpaca.pages;

import io.tickyard.alpaca.SymbolTally;
import io.tickyard.errors.Reject;
import io.tickyard.market.Aliases;
import io.tickyard.market.Column;
import io.tickyard.market.Query;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bars, trades or quotes of one page as they are decoded. A parser fills the fields of the open row, with its time
 * in nanoseconds, then keeps or drops it.
 */
final class SeriesRows {
    private final Query query;
    private final PageMemory workspace;
    private final ColumnBuffer symbols;
    private final ColumnBuffer times;
    private final @Nullable ColumnBuffer exactTimes;
    private final List<SymbolRun> runs = new ArrayList<>();
    private int rows;
    private boolean inOrder = true;

    private String symbol = "";
    private long symbolValue;
    private int firstRow;
    private long first;
    private long last;

    private record SymbolRun(int firstRow, SymbolTally tally) {}

    SeriesRows(Query query, PageMemory workspace) {
        this.query = query;
        this.workspace = workspace;
        workspace.reset(query.columns());
        this.symbols = workspace.buffer(Column.SYMBOL);
        this.times = workspace.buffer(Column.TIME);
        this.exactTimes = query.columns().contains(Column.TIME_NS) ? workspace.buffer(Column.TIME_NS) : null;
    }

    /** Starts on a ticker's rows, which get its alias if that is what was asked for. */
    void startSymbol(String ticker) throws IOException {
        int found = Collections.binarySearch(query.symbols(), ticker);
        int place = found < 0 ? -found - 1 : found;
        String next = place < query.symbols().size() ? query.symbols().get(place) : null;
        if (next == null || !(found >= 0 || Aliases.ticker(next).equals(ticker))) {
            throw new IOException("it holds a symbol that was not asked for");
        }

        symbol = next;
        symbolValue = symbols.texts().add(next);
        firstRow = rows;
        first = Long.MAX_VALUE;
        last = Long.MIN_VALUE;
    }

    void endSymbol() {
        if (rows > firstRow) {
            runs.add(new SymbolRun(firstRow, new SymbolTally(symbol, rows - firstRow, first, last)));
        }
    }

    /** Opens a row, and returns its place in the column buffers. */
    int open() {
        workspace.makeRoomFor(rows);
        return rows;
    }

    boolean hasTime() {
        return times.has(rows);
    }

    boolean isOutOfRange() {
        return hasTime() && !query.range().contains(times.get(rows));
    }

    void keep() {
        if (hasTime()) {
            long time = times.get(rows);
            inOrder &= time >= last;
            first = Math.min(first, time);
            last = Math.max(last, time);
            times.set(rows, Math.floorDiv(time, 1000));
            if (exactTimes != null) {
                exactTimes.set(rows, time);
            }
        }
        symbols.set(rows++, symbolValue);
    }

    void drop() {
        workspace.clear(rows);
    }

    /** The rows by symbol: Alpaca does not sort the symbols within a page. */
    DecodedPage decoded(List<Reject> rejects, @Nullable String token) {
        runs.sort(Comparator.comparing(run -> run.tally.symbol()));
        int[] order = new int[rows];
        int next = 0;
        for (SymbolRun run : runs) {
            for (int i = 0; i < run.tally.rows(); i++) {
                order[next++] = run.firstRow + i;
            }
        }
        return new DecodedPage(order, runs.stream().map(SymbolRun::tally).toList(), rejects, inOrder, token);
    }
}
