package io.tickyard.alpaca.pages;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.Tally;
import io.tickyard.errors.Reject;
import io.tickyard.market.Column;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.TimeRange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decodes corporate actions, keyed by type. They are few and irregular, so each is read as a tree. */
final class ActionRecords implements RecordDecoder {
    private static final ObjectMapper JSON =
            new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);
    private static final Column PROCESS_DATE = new Column("process_date", Column.Type.DATE, null);

    private final Query query;
    private final Slice slice;
    private final Workspace workspace;
    private final @Nullable Map<String, List<String>> seen;
    private final Rfc3339 times = new Rfc3339();
    private final List<Tally> tallies = new ArrayList<>();
    private final List<Reject> rejects = new ArrayList<>();
    private int rows;

    /**
     * Prepares for one page.
     *
     * @param seen where the slice's symbols take several requests, the symbols that first brought each action. A
     *     merger comes back for both of its parties, and must still be one row.
     */
    ActionRecords(Query query, Slice slice, Workspace workspace, @Nullable Map<String, List<String>> seen) {
        this.query = query;
        this.slice = slice;
        this.workspace = workspace;
        this.seen = seen;
        workspace.reset(query.columns());
    }

    @Override
    public void readList(String key, JsonParser json) throws IOException {
        while (json.nextToken() != JsonToken.END_ARRAY) {
            long start = json.currentTokenLocation().getByteOffset();
            json.skipChildren();
            String text = workspace.textSince(start, json);
            JsonNode action = JSON.readTree(text);
            if (!cameWithOtherSymbols(key + action)) {
                read(ActionMapping.type(key), action, text);
            }
        }
    }

    private boolean cameWithOtherSymbols(String action) {
        return seen != null
                && !seen.computeIfAbsent(action, first -> query.symbols()).equals(query.symbols());
    }

    private void read(String type, JsonNode action, String text) throws IOException {
        workspace.makeRoomFor(rows);
        String fault = action.isObject() ? null : "the record is not an object";
        for (Column column : query.dataset().columns()) {
            JsonNode value = switch (column.name()) {
                case "ca_type" -> TextNode.valueOf(type);
                case "details" -> TextNode.valueOf(text);
                default -> ActionMapping.value(column.name(), action);
            };
            FieldReader field = new FieldReader(column, workspace.buffer(column), times);
            try (JsonParser parser = value.traverse()) {
                if (!value.isMissingNode() && parser.nextToken() != null && !field.read(parser, rows)) {
                    fault = fault == null ? field.fault() : fault;
                }
            }
        }
        String symbol = ActionMapping.value(Column.SYMBOL.name(), action).textValue();
        if (fault != null) {
            rejects.add(Reject.fromAlpaca(symbol, fault, text));
            if (query.readMode() != ReadMode.PERMISSIVE) {
                workspace.clear(rows);
                return;
            }
            workspace.buffer(Column.CORRUPT_RECORD).setText(rows, text);
        }
        tally(action, symbol);
        rows++;
    }

    /** An action counts for each requested symbol that it names; with none requested, for its own. */
    private void tally(JsonNode action, @Nullable String symbol) {
        List<String> named = new ArrayList<>();
        if (!slice.symbols().isEmpty()) {
            ActionMapping.collectSymbols(action, named);
            named.removeIf(name -> Collections.binarySearch(slice.symbols(), name) < 0);
        } else if (symbol != null) {
            named.add(symbol);
        }
        ColumnBuffer dates = workspace.buffer(PROCESS_DATE);
        boolean dated = dates.has(rows) && Math.abs(dates.get(rows)) < Long.MAX_VALUE / TimeRange.DAY;
        long first = dated ? dates.get(rows) * TimeRange.DAY : Long.MAX_VALUE;
        named.stream()
                .distinct()
                .forEach(name -> tallies.add(new Tally(name, 1, first, dated ? first : Long.MIN_VALUE)));
    }

    /** Alpaca lists actions by date and type, so they are never in the order of a result. */
    @Override
    public DecodedPage decoded(@Nullable String token) {
        return new DecodedPage(IntStream.range(0, rows).toArray(), tallies, rejects, rows == 0, token);
    }
}
