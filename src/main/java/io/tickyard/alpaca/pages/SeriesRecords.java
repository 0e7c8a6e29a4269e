package io.tickyard.alpaca.pages;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.alpaca.json.Rfc3339;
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

/** Decodes bars, trades, quotes and auctions from any JSON, and deals with the malformed ones as the read mode says. */
final class SeriesRecords implements RecordDecoder {
    private final ReadMode readMode;
    private final RecordKind kind;
    private final boolean descending;
    private final PageMemory workspace;
    private final SeriesRows rows;
    private final Map<String, FieldReader> fields = new HashMap<>();
    private final List<Reject> rejects = new ArrayList<>();

    /** The text of the record that has just been read. */
    private interface SentText {
        String text() throws IOException;
    }

    SeriesRecords(Query query, PageMemory workspace) {
        this.readMode = query.readMode();
        this.kind = query.dataset().kind();
        this.descending = query.descending();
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
            if (kind == RecordKind.AUCTIONS) {
                readPrints(symbol, EventRecords.JSON.readTree(json));
            } else {
                long start = json.currentTokenLocation().getByteOffset();
                read(symbol, json, () -> workspace.textSince(start, json));
            }
        }
        rows.endSymbol();
    }

    private void readPrints(String symbol, JsonNode day) throws IOException {
        for (JsonNode print : AuctionDay.prints(day, descending)) {
            try (JsonParser json = print.traverse()) {
                json.nextToken();
                read(symbol, json, print::toString);
            }
        }
    }

    private void read(String symbol, JsonParser json, SentText source) throws IOException {
        if (readRow(symbol, json, rows.open(), source)) {
            rows.keep();
        } else {
            rows.drop();
        }
    }

    /** Reads one record, and says whether it is to be a row. */
    private boolean readRow(String symbol, JsonParser json, int row, SentText source) throws IOException {
        String fault = readFields(json, row);
        if (rows.isOutOfRange()) {
            // A bar or an auction may be sent because the range touches it. A stray tick may be one that its own range
            // lacks.
            if (kind == RecordKind.BARS || kind == RecordKind.AUCTIONS) {
                return false;
            }
            fault = "time (t) is outside the range that was asked for";
        } else if (fault == null && rows.hasTime()) {
            return true;
        }
        String text = source.text();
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
