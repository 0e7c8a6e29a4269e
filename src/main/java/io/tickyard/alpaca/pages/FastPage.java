package io.tickyard.alpaca.pages;

import io.tickyard.alpaca.json.FastJson;
import io.tickyard.alpaca.json.ShortKeys;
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
    private final ShortKeys keys;
    private final Column.Type[] types;
    private final ColumnBuffer[] buffers;

    private FastPage(Query query, PageMemory workspace) {
        List<Column> sent =
                query.columns().stream().filter(column -> column.key() != null).toList();
        this.query = query;
        this.json = new FastJson(workspace.body(), workspace.bodyLength());
        this.rows = new SeriesRows(query, workspace);
        this.keys = new ShortKeys(
                sent.stream().map(column -> String.valueOf(column.key())).toList());
        this.types = sent.stream().map(Column::type).toArray(Column.Type[]::new);
        this.buffers = sent.stream().map(workspace::buffer).toArray(ColumnBuffer[]::new);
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
            int field = keys.next(json);
            ColumnBuffer buffer = buffers[field];
            FastJson.require(!buffer.has(row));
            buffer.set(
                    row,
                    switch (types[field]) {
                        case DOUBLE -> Double.doubleToRawLongBits(json.decimal());
                        case LONG -> json.whole();
                        case TIMESTAMP -> json.time();
                        case TEXT -> json.text(buffer.texts());
                        case TEXT_LIST -> json.isAt('[') ? json.list(buffer.texts()) : json.text(buffer.texts());
                        case DATE, BOOLEAN -> throw FastJson.UNUSUAL;
                    });
        } while (json.skip(','));
        json.expect('}');
        FastJson.require(rows.hasTime() && !rows.isOutOfRange());
        rows.keep();
    }
}
