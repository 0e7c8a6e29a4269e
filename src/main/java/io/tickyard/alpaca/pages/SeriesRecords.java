package io.tickyard.alpaca.pages;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.tickyard.errors.Reject;
import io.tickyard.market.Column;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.RecordKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decodes bars, trades and quotes from any JSON, and deals with the malformed ones as the read mode says. */
final class SeriesRecords implements RecordDecoder {
    private final ReadMode readMode;
    private final boolean bars;
    private final Workspace workspace;
    private final SeriesRows rows;
    private final Map<String, FieldReader> fields = new HashMap<>();
    private final List<Reject> rejects = new ArrayList<>();

    SeriesRecords(Query query, Workspace workspace) {
        this.readMode = query.readMode();
        this.bars = query.dataset().kind() == RecordKind.BARS;
        this.workspace = workspace;
        this.rows = new SeriesRows(query, workspace);
        Rfc3339 times = new Rfc3339();
        for (Column column : query.columns()) {
            if (column.key() != null) {
                fields.put(column.key(), new FieldReader(column, workspace.buffer(column), times));
            }
        }
    }

    @Override
    public void readList(String symbol, JsonParser json) throws IOException {
        rows.startSymbol(symbol);
        while (json.nextToken() != JsonToken.END_ARRAY) {
            if (readRow(symbol, json, rows.open())) {
                rows.keep();
            } else {
                rows.drop();
            }
        }
        rows.endSymbol();
    }

    /** Reads one record, and says whether it is to be a row. */
    private boolean readRow(String symbol, JsonParser json, int row) throws IOException {
        long start = json.currentTokenLocation().getByteOffset();
        String fault = readFields(json, row);
        if (rows.isOutOfRange()) {
            // A bar may be sent because the range touches it. A stray tick may be one that its own range lacks.
            if (bars) {
                return false;
            }
            fault = "time (t) is outside the range that was asked for";
        } else if (fault == null && rows.hasTime()) {
            return true;
        }
        String text = workspace.textSince(start, json);
        rejects.add(Reject.fromAlpaca(symbol, fault == null ? "time (t) is missing" : fault, text));
        if (readMode == ReadMode.PERMISSIVE) {
            workspace.buffer(Column.CORRUPT_RECORD).setText(row, text);
        }
        return readMode == ReadMode.PERMISSIVE;
    }

    /** Reads every field that it can, and returns the first fault. */
    private @Nullable String readFields(JsonParser json, int row) throws IOException {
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
            } else if (!field.read(json, row) && fault == null) {
                fault = field.fault();
            }
        }
        return fault;
    }

    @Override
    public DecodedPage decoded(@Nullable String token) {
        return rows.decoded(rejects, token);
    }
}
