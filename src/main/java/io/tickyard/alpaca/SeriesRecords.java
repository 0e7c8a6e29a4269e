package io.tickyard.alpaca;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.tickyard.market.Column;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decodes bars, trades and quotes, keyed by symbol. A well-formed record makes no object. */
final class SeriesRecords implements Records {
    private final Query query;
    private final Workspace workspace;
    private final boolean keepText;
    private final Map<String, FieldReader> fields = new HashMap<>();
    private final ColumnBuffer symbols;
    private final ColumnBuffer micros;
    private final @Nullable ColumnBuffer nanos;
    private final Rfc3339 times = new Rfc3339();
    private final List<Run> runs = new ArrayList<>();
    private final List<Page.Reject> rejects = new ArrayList<>();
    private int rows;
    private long time;
    private boolean inOrder = true;

    private record Run(int firstRow, Tally tally) {}

    /**
     * The page has a malformed record, so it must be decoded again keeping each record's text. That costs an object
     * a record, which is why it is not the default.
     */
    static final class TextNeeded extends RuntimeException {
        private static final long serialVersionUID = 1;

        TextNeeded() {
            super(null, null, false, false);
        }
    }

    SeriesRecords(Query query, Workspace workspace, boolean keepText) {
        this.query = query;
        this.workspace = workspace;
        this.keepText = keepText;
        workspace.reset(query.columns());
        this.symbols = workspace.buffer(Column.SYMBOL);
        this.micros = workspace.buffer(Column.TIME);
        this.nanos = query.columns().contains(Column.TIME_NS) ? workspace.buffer(Column.TIME_NS) : null;
        for (Column column : query.columns()) {
            if (column.key() != null) {
                fields.put(column.key(), new FieldReader(column, workspace.buffer(column), times));
            }
        }
    }

    @Override
    public void readList(String symbol, JsonParser json) throws IOException {
        if (Collections.binarySearch(query.symbols(), symbol) < 0) {
            throw new IOException("it holds a symbol that was not asked for");
        }
        int symbolStart = symbols.textEnd();
        symbols.append(symbol.getBytes(UTF_8));
        long symbolValue = symbols.textSince(symbolStart);
        int firstRow = rows;
        long first = Long.MAX_VALUE;
        long last = Long.MIN_VALUE;
        while (json.nextToken() != JsonToken.END_ARRAY) {
            workspace.makeRoomFor(rows);
            if (!readRow(symbol, json)) {
                workspace.clear(rows);
                continue;
            }
            if (time != Rfc3339.INVALID) {
                inOrder &= time >= last;
                first = Math.min(first, time);
                last = Math.max(last, time);
                micros.set(rows, Math.floorDiv(time, 1000));
                if (nanos != null) {
                    nanos.set(rows, time);
                }
            }
            symbols.set(rows++, symbolValue);
        }
        if (rows > firstRow) {
            runs.add(new Run(firstRow, new Tally(symbol, rows - firstRow, first, last)));
        }
    }

    /** Reads one record, and says whether it is to be a row. */
    private boolean readRow(String symbol, JsonParser json) throws IOException {
        int textStart = keepText ? (int) json.currentTokenLocation().getByteOffset() : 0;
        String fault = readFields(json);
        time = micros.has(rows) ? micros.get(rows) : Rfc3339.INVALID;
        // A record outside the range belongs to a neighbouring slice, or to none.
        if (time != Rfc3339.INVALID && !query.range().contains(time)) {
            return false;
        }
        if (fault == null && time != Rfc3339.INVALID) {
            return true;
        }
        if (!keepText) {
            throw new TextNeeded();
        }
        String text = textOfValue(json, workspace.body(), textStart);
        rejects.add(new Page.Reject(symbol, fault == null ? "time (t) is missing" : fault, text));
        if (query.readMode() != ReadMode.PERMISSIVE) {
            return false;
        }
        workspace.buffer(Column.CORRUPT_RECORD).setText(rows, text);
        return true;
    }

    /** The source of the value that began at {@code start}, and whose last token the parser is on. */
    static String textOfValue(JsonParser json, byte[] body, int start) throws IOException {
        json.finishToken();
        return new String(body, start, (int) json.currentLocation().getByteOffset() - start, UTF_8);
    }

    /** Reads every field that it can, and returns the first fault. The time is left in nanoseconds. */
    private @Nullable String readFields(JsonParser json) throws IOException {
        if (!json.hasToken(JsonToken.START_OBJECT)) {
            json.skipChildren();
            return "the record is not an object";
        }
        String fault = null;
        for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
            json.nextToken();
            FieldReader field = fields.get(key);
            if (field == null) {
                json.skipChildren();
            } else if (!field.read(json, rows) && fault == null) {
                fault = field.fault();
            }
        }
        return fault;
    }

    @Override
    public int[] order() {
        int[] order = new int[rows];
        int next = 0;
        for (Run run : sortedRuns()) {
            for (int i = 0; i < run.tally.rows(); i++) {
                order[next++] = run.firstRow + i;
            }
        }
        return order;
    }

    @Override
    public List<Tally> tallies() {
        return sortedRuns().stream().map(Run::tally).toList();
    }

    private List<Run> sortedRuns() {
        runs.sort(Comparator.comparing(run -> run.tally.symbol()));
        return runs;
    }

    @Override
    public List<Page.Reject> rejects() {
        return rejects;
    }

    @Override
    public boolean inOrder() {
        return inOrder;
    }
}
