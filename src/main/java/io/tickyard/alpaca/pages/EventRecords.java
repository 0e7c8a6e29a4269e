package io.tickyard.alpaca.pages;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.SymbolTally;
import io.tickyard.alpaca.json.Rfc3339;
import io.tickyard.errors.Reject;
import io.tickyard.market.Column;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decodes the records that are not series. They are few and irregular, so each is read as a tree. */
final class EventRecords implements RecordDecoder {
    static final ObjectMapper JSON = new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    private final Query query;
    private final RecordKind kind;
    private final Slice slice;
    private final PageMemory workspace;
    private final RecordMapping mapping;
    private final Map<String, Query> seen;
    private final boolean othersMayFollow;
    private final Rfc3339 times = new Rfc3339();
    private final List<SymbolTally> tallies = new ArrayList<>();
    private final List<Reject> rejects = new ArrayList<>();
    private int rows;

    /**
     * Prepares for one page.
     *
     * @param seen where the slice takes several queries, the one that first brought each record. A merger comes back for
     *     both of its parties, and a contract that has just expired for both statuses. Each must still be one row.
     */
    EventRecords(Query query, Slice slice, PageMemory workspace, Map<String, Query> seen) {
        this.query = query;
        this.kind = query.dataset().kind();
        this.slice = slice;
        this.workspace = workspace;
        this.mapping = kind == RecordKind.CORPORATE_ACTIONS ? new ActionMapping() : new FieldMapping(query);
        this.seen = seen;
        this.othersMayFollow = kind == RecordKind.OPTION_CONTRACTS
                ? Parameter.ACTIVE.equals(query.parameters().get(Parameter.STATUS))
                : query.symbols().size() < slice.symbols().size();
        workspace.reset(query.columns());
    }

    @Override
    public void readList(String key, JsonParser json) throws IOException {
        while (json.nextToken() != JsonToken.END_ARRAY) {
            long start = json.currentTokenLocation().getByteOffset();
            json.skipChildren();
            String text = workspace.textSince(start, json);
            RecordMapping.TreeRecord event = new RecordMapping.TreeRecord(key, JSON.readTree(text), text);
            if (mapping.isWanted(event) && !cameWithAnotherQuery(event)) {
                read(event);
            }
        }
    }

    private boolean cameWithAnotherQuery(RecordMapping.TreeRecord event) {
        if (!othersMayFollow && seen.isEmpty()) {
            return false;
        }
        String key = kind.hasVersions() && event.fields().hasNonNull(Column.ID)
                ? event.fields().path(Column.ID).asText()
                : event.list() + event.fields();
        Query first = othersMayFollow ? seen.putIfAbsent(key, query) : seen.get(key);
        return first != null && !first.equals(query);
    }

    private void read(RecordMapping.TreeRecord event) throws IOException {
        workspace.makeRoomFor(rows);
        String fault = event.fields().isObject() ? null : "the record is not an object";
        Long time = null;
        for (Column column : query.dataset().columns()) {
            ColumnBuffer buffer = workspace.buffer(column);
            FieldReader field = new FieldReader(column, buffer, times);
            boolean held = field.read(mapping.value(column, event), rows);
            if (fault == null && !buffer.has(rows) && (!held || mapping.requires(column))) {
                fault = held ? column.name() + " is missing" : field.fault();
            }
            if (buffer.has(rows) && column.name().equals(kind.timeColumn())) {
                time = nanos(column, buffer.get(rows));
            }
            if (buffer.has(rows) && column.type() == Column.Type.TIMESTAMP) {
                buffer.set(rows, Math.floorDiv(buffer.get(rows), 1000));
            }
        }
        if (fault != null) {
            rejects.add(Reject.fromAlpaca(
                    mapping.ownSymbols(event).stream().findFirst().orElse(null), fault, event.text()));
            if (query.readMode() != ReadMode.PERMISSIVE) {
                workspace.clear(rows);
                return;
            }
            workspace.buffer(Column.CORRUPT_RECORD).setText(rows, event.text());
        }
        tally(event, time);
        rows++;
    }

    private static @Nullable Long nanos(Column column, long value) {
        if (column.type() != Column.Type.DATE) {
            return value;
        }
        return Math.abs(value) < Long.MAX_VALUE / TimeRange.DAY ? value * TimeRange.DAY : null;
    }

    /** A record counts for each requested symbol that it names; with none requested, for its own. */
    private void tally(RecordMapping.TreeRecord event, @Nullable Long time) {
        List<String> asked = slice.symbols();
        (asked.isEmpty() ? mapping.ownSymbols(event) : mapping.symbols(event))
                .stream()
                        .filter(name -> asked.isEmpty() || Collections.binarySearch(asked, name) >= 0)
                        .distinct()
                        .map(name -> time == null
                                ? new SymbolTally(name, 1, Long.MAX_VALUE, Long.MIN_VALUE)
                                : new SymbolTally(name, 1, time, time))
                        .forEach(tallies::add);
    }

    /** Alpaca promises no order of these records, so they are never taken to be in that of a result. */
    @Override
    public DecodedPage decoded(@Nullable String token) {
        return new DecodedPage(IntStream.range(0, rows).toArray(), tallies, rejects, rows == 0, token);
    }
}
