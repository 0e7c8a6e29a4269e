package io.tickyard.alpaca.pages;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.tickyard.alpaca.PassingFailure;
import io.tickyard.alpaca.Reply;
import io.tickyard.alpaca.Slice;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.Reject;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Column;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Shape;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns the replies of one slice into pages of rows. A reply that is not a whole, well-formed page fails as a whole;
 * only a fault inside one record makes a malformed record.
 */
public final class PageDecoder {
    static final String TOKEN_KEY = "next_page_token";

    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();

    private final Slice slice;
    private final List<Column> columns;

    private final Map<String, Query> eventsSeen = new HashMap<>();

    public PageDecoder(Slice slice, List<Column> columns) {
        this.slice = slice;
        this.columns = columns;
    }

    /** Decodes the reply to {@code query}, which holds just the symbols and range that were asked for. */
    public Page decode(Query query, Reply reply) {
        try (PageMemory workspace = PageMemory.borrow()) {
            workspace.load(reply);
            return page(
                    query,
                    workspace,
                    switch (query.dataset().shape()) {
                        case SERIES -> series(query, workspace);
                        case EVENTS -> parse(query, workspace, new EventRecords(query, slice, workspace, eventsSeen));
                    });
        } catch (JsonProcessingException e) {
            // Jackson's message would quote the body, which may be anything.
            throw PassingFailure.malformedPage("it is not complete, valid JSON");
        } catch (IOException e) {
            throw PassingFailure.malformedPage(String.valueOf(e.getMessage()));
        }
    }

    private static DecodedPage series(Query query, PageMemory workspace) throws IOException {
        Optional<DecodedPage> fast =
                query.dataset().kind() == RecordKind.AUCTIONS ? Optional.empty() : FastPage.decode(query, workspace);
        return fast.isPresent() ? fast.get() : parse(query, workspace, new SeriesRecords(query, workspace));
    }

    static DecodedPage parse(Query query, PageMemory workspace, RecordDecoder records) throws IOException {
        try (JsonParser json = JSON.createParser(workspace.body(), 0, workspace.bodyLength())) {
            return records.decoded(readEnvelope(query, json, records));
        }
    }

    private Page page(Query query, PageMemory workspace, DecodedPage records) {
        if (query.readMode() == ReadMode.FAILFAST && !records.rejects().isEmpty()) {
            Reject first = records.rejects().get(0);
            throw new TickyardException(
                    ErrorCode.MALFORMED_RECORD,
                    "Alpaca sent a malformed record" + (first.symbol() == null ? "" : " for " + first.symbol()) + ": "
                            + first.reason() + ", in " + TickyardException.quote(first.record())
                            + ". Read with DROPMALFORMED or PERMISSIVE to carry on past it.");
        }
        return new Page(
                slice,
                workspace.toBatch(columns, records.order()),
                records.tallies(),
                records.rejects(),
                records.inOrder(),
                records.token());
    }

    private static @Nullable String readEnvelope(Query query, JsonParser json, RecordDecoder records)
            throws IOException {
        String dataKey = query.dataset().kind().replyKey();
        if (!query.dataset().kind().isPaged()) {
            expect(json.nextToken() == JsonToken.START_ARRAY, "it is not a JSON list");
            records.readList(dataKey, json);
            expect(json.nextToken() == null, "something follows its end");
            return null;
        }
        expect(json.nextToken() == JsonToken.START_OBJECT, "it is not a JSON object");
        boolean hasData = false;
        boolean hasToken = false;
        String token = null;
        for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
            JsonToken value = json.nextToken();
            if (key.equals(dataKey)) {
                hasData = true;
                readData(query, json, records);
            } else if (key.equals(TOKEN_KEY)) {
                hasToken = true;
                token = value == JsonToken.VALUE_STRING ? json.getText() : null;
                expect(value == JsonToken.VALUE_NULL || (token != null && !token.isEmpty()), "its token is unusable");
            } else {
                json.skipChildren();
            }
        }
        expect(json.nextToken() == null, "something follows its end");
        expect(hasData, "it lacks \"" + dataKey + "\"");
        // The Trading API may leave the token out of its last page.
        expect(hasToken || query.dataset().isOfTradingApi(), "it lacks \"" + TOKEN_KEY + "\"");
        return token;
    }

    private static void readData(Query query, JsonParser json, RecordDecoder records) throws IOException {
        if (json.hasToken(JsonToken.START_ARRAY)
                && query.dataset().shape() == Shape.SERIES
                && query.symbols().size() == 1) {
            records.readList(query.symbols().get(0), json);
        } else if (json.hasToken(JsonToken.START_ARRAY)
                && query.dataset().kind().hasVersions()) {
            records.readList(query.dataset().kind().replyKey(), json);
        } else if (!json.hasToken(JsonToken.VALUE_NULL)) {
            expect(json.hasToken(JsonToken.START_OBJECT), "its data is not an object");
            for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
                if (json.nextToken() != JsonToken.VALUE_NULL) {
                    expect(json.hasToken(JsonToken.START_ARRAY), "its records are not in a list");
                    records.readList(key, json);
                }
            }
        }
    }

    private static void expect(boolean holds, String otherwise) throws IOException {
        if (!holds) {
            throw new IOException(otherwise);
        }
    }
}
