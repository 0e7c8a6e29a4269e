package io.tickyard.uploads.syntax;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.tickyard.errors.TickyardException;
import io.tickyard.uploads.values.TimeReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Saved replies of an API: objects that hold one list of rows, or one for each symbol, at any depth.
 *
 * @param key that of the list; empty if the lists are the symbols'
 * @param leftOut the other keys of the first reply that have a value, but for that of its symbol
 */
public record JsonReply(String key, List<String> leftOut) implements FileSyntax {
    private static final Pattern NAMES_THE_SYMBOL = Pattern.compile("(?i)symbol|ticker");
    private static final Pattern SYMBOL = Pattern.compile("(?!.*[a-z]{2})[A-Z0-9^].*");
    private static final Pattern EPOCH = Pattern.compile("1\\d{9}(?:\\d{3}){0,3}(?:\\.\\d+)?");

    /** Alpaca names a reply's symbol after its rows, of which it sends at most a tenth as many. */
    private static final int MOST_HELD = 100_000;

    private static final int MOST_CHARACTERS_HELD = 32 << 20;

    /** What the first objects of a file hold. */
    private static final class ReplyShape {
        private final Set<String> lists = new HashSet<>();
        private final Set<String> others = new LinkedHashSet<>();
        private boolean timeInRows;
        private boolean timeOutside;

        void see(JsonParser json) throws IOException {
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String key = json.currentName();
                JsonToken value = json.nextToken();
                if (value == JsonToken.START_OBJECT) {
                    see(json);
                } else if (value == JsonToken.START_ARRAY) {
                    seeList(json, key);
                } else if (value != JsonToken.VALUE_NULL
                        && !NAMES_THE_SYMBOL.matcher(key).matches()) {
                    others.add(key);
                    timeOutside |= isTime(json.getText());
                }
            }
        }

        private void seeList(JsonParser json, String key) throws IOException {
            for (int depth = 1; depth > 0; ) {
                JsonToken token = json.nextToken();
                if (depth == 1 && token.isStructStart()) {
                    lists.add(SYMBOL.matcher(key).matches() ? "" : key);
                } else if (depth == 1 && token.isScalarValue()) {
                    others.add(key);
                } else if (depth == 2 && token.isScalarValue()) {
                    timeInRows = timeInRows || isTime(json.getText());
                }
                depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
            }
        }

        private static boolean isTime(String text) {
            return EPOCH.matcher(text).matches() || TimeReader.looksLikeDate(text);
        }
    }

    /**
     * Empty if the objects are rows themselves. They are replies if nothing else stands beside the list, or if its rows
     * have times, unless there are several objects that have times of their own.
     */
    static Optional<JsonReply> of(String start) {
        ReplyShape shape = new ReplyShape();
        boolean alone = true;
        try (JsonParser json = JsonFields.JSON.createParser(start)) {
            while (shape.lists.isEmpty() && json.nextToken() == JsonToken.START_OBJECT) {
                shape.see(json);
                alone &= !shape.lists.isEmpty();
            }
            alone &= json.nextToken() == null;
        } catch (IOException e) {
            // The start of a long reply ends within its rows.
        }
        boolean reply = shape.lists.size() == 1
                && (shape.others.isEmpty() || (shape.timeInRows && (alone || !shape.timeOutside)));
        return reply
                ? Optional.of(new JsonReply(shape.lists.iterator().next(), List.copyOf(shape.others)))
                : Optional.empty();
    }

    @Override
    public void frame(Reader text, RecordSink records) throws IOException {
        JsonSyntax.forEachValue(text, json -> new ReplyPage(records).read(json));
    }

    /** One reply. Its rows are held until it is known whether it names their symbol. */
    private final class ReplyPage implements RecordSink {
        private final RecordSink records;
        private final List<RawRecord> held = new ArrayList<>();
        private long characters;
        private boolean passedOn;
        private boolean listed;
        private @Nullable String symbol;

        ReplyPage(RecordSink records) {
            this.records = records;
        }

        void read(JsonParser json) throws IOException {
            long line = json.currentTokenLocation().getLineNr();
            walk(json);
            passOn();
            if (!listed && !key.isEmpty()) {
                records.accept(new RawRecord(line, "{}", "is a reply without " + TickyardException.quote(key)));
            }
        }

        private void walk(JsonParser json) throws IOException {
            if (!json.isExpectedStartObjectToken()) {
                json.skipChildren();
                return;
            }
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String name = json.currentName();
                JsonToken value = json.nextToken();
                listed |= name.equals(key);
                if (value == JsonToken.START_ARRAY && name.equals(key)) {
                    JsonSyntax.values(json, this);
                } else if (value == JsonToken.START_ARRAY && key.isEmpty() && !leftOut.contains(name)) {
                    JsonSyntax.values(json, row -> records.accept(named(row, name)));
                } else if (value == JsonToken.VALUE_STRING
                        && NAMES_THE_SYMBOL.matcher(name).matches()) {
                    if (passedOn && symbol == null) {
                        throw TickyardException.unreadable("A reply names its symbol after over " + MOST_HELD
                                + " rows or " + (MOST_CHARACTERS_HELD >> 20)
                                + " MB. Send its rows as an array, or one a line.");
                    }
                    symbol = json.getText();
                } else {
                    walk(json);
                }
            }
        }

        @Override
        public void accept(RawRecord row) throws IOException {
            held.add(row);
            characters += row.text().length();
            if (passedOn || held.size() > MOST_HELD || characters > MOST_CHARACTERS_HELD) {
                passOn();
            }
        }

        private void passOn() throws IOException {
            for (RawRecord row : held) {
                records.accept(symbol == null ? row : named(row, symbol));
            }
            held.clear();
            passedOn = true;
        }
    }

    /** A row's own symbol wins. */
    private static RawRecord named(RawRecord row, String symbol) {
        String text = row.text();
        if (row.flaw() != null || !text.startsWith("{\"") || text.contains("\"symbol\":")) {
            return row;
        }
        String quoted = new String(JsonStringEncoder.getInstance().quoteAsString(symbol));
        return RawRecord.of(row.line(), "{\"symbol\":\"" + quoted + "\"," + text.substring(1));
    }
}
