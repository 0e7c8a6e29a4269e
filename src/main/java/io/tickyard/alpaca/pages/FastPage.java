package io.tickyard.alpaca.pages;

import io.tickyard.market.Column;
import io.tickyard.market.Query;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * Decodes a page of bars, trades or quotes in the form that Alpaca nearly always sends: compact ASCII, known fields,
 * nothing malformed. It makes no object for a row, and is several times quicker than a general parser. At anything
 * else it gives up, and {@link SeriesRecords} reads the page from the start; so it never judges what is an error.
 */
final class FastPage {
    private final Query query;
    private final FastJson json;
    private final SeriesRows rows;
    private final int[] keys;
    private final Column.Type[] types;
    private final ColumnBuffer[] buffers;

    /** For each key of one letter, its field plus one. */
    private final int[] fieldsByLetter = new int[128];

    private FastPage(Query query, PageMemory workspace) {
        List<Column> sent =
                query.columns().stream().filter(column -> column.key() != null).toList();
        this.query = query;
        this.json = new FastJson(workspace.body(), workspace.bodyLength());
        this.rows = new SeriesRows(query, workspace);
        this.keys = sent.stream()
                .mapToInt(column -> FastJson.packKey(String.valueOf(column.key())))
                .toArray();
        this.types = sent.stream().map(Column::type).toArray(Column.Type[]::new);
        this.buffers = sent.stream().map(workspace::buffer).toArray(ColumnBuffer[]::new);
        for (int field = 0; field < keys.length; field++) {
            if (keys[field] < fieldsByLetter.length) {
                fieldsByLetter[keys[field]] = field + 1;
            }
        }
    }

    /** Empty if the page is not in the usual form. */
    static Optional<DecodedPage> decode(Query query, PageMemory workspace) throws IOException {
        try {
            return Optional.of(new FastPage(query, workspace).page());
        } catch (FastJson.Unusual e) {
            return Optional.empty();
        }
    }

    private DecodedPage page() throws IOException {
        boolean hasData = false;
        boolean hasToken = false;
        String token = null;
        json.expect('{');
        do {
            String key = json.string();
            json.expect(':');
            if (key.equals(query.dataset().kind().replyKey())) {
                hasData = true;
                symbols();
            } else if (key.equals(PageDecoder.TOKEN_KEY)) {
                hasToken = true;
                token = json.skipNull() ? null : json.string();
                FastJson.require(token == null || !token.isEmpty());
            } else {
                json.string();
            }
        } while (json.skip(','));
        json.expect('}');
        json.expectEnd();
        FastJson.require(hasData && hasToken);
        return rows.decoded(List.of(), token);
    }

    private void symbols() throws IOException {
        json.expect('{');
        if (json.skip('}')) {
            return;
        }
        do {
            String symbol = json.string();
            json.expect(':');
            json.expect('[');
            rows.startSymbol(symbol);
            do {
                record(rows.open());
            } while (json.skip(','));
            json.expect(']');
            rows.endSymbol();
        } while (json.skip(','));
        json.expect('}');
    }

    private void record(int row) {
        json.expect('{');
        do {
            int field = field(json.shortKey());
            ColumnBuffer buffer = buffers[field];
            FastJson.require(!buffer.has(row));
            buffer.set(
                    row,
                    switch (types[field]) {
                        case DOUBLE -> Double.doubleToRawLongBits(json.decimal());
                        case LONG -> json.whole();
                        case TIMESTAMP -> json.time();
                        case TEXT -> text(buffer, false);
                        case TEXT_LIST -> text(buffer, json.skip('['));
                        case DATE, BOOLEAN -> throw FastJson.UNUSUAL;
                    });
        } while (json.skip(','));
        json.expect('}');
        FastJson.require(rows.hasTime() && !rows.isOutOfRange());
        rows.keep();
    }

    private int field(int key) {
        if (key < fieldsByLetter.length && fieldsByLetter[key] > 0) {
            return fieldsByLetter[key] - 1;
        }
        for (int field = 0; field < keys.length; field++) {
            if (keys[field] == key) {
                return field;
            }
        }
        throw FastJson.UNUSUAL;
    }

    private long text(ColumnBuffer buffer, boolean inList) {
        int start = buffer.textEnd();
        if (!inList) {
            json.stringInto(buffer);
        } else if (!json.skip(']')) {
            json.stringInto(buffer);
            while (json.skip(',')) {
                buffer.append((byte) ',');
                json.stringInto(buffer);
            }
            json.expect(']');
        }
        return buffer.textSince(start);
    }
}
