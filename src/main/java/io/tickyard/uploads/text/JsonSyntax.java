package io.tickyard.uploads.text;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.type.TypeReference;
import io.tickyard.uploads.values.KnownFiles;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The ways in which a file holds JSON objects. */
public enum JsonSyntax implements Syntax {
    /** One to a line. A broken line is one malformed record. */
    LINES,
    /** In an array, or one after another over several lines each. An array within it is a row too. Broken JSON ends the read. */
    DOCUMENT,
    /** Saved replies of an API, which list them by symbol, or name their one symbol beside them. */
    REPLY;

    private static final Pattern ARRAY = Pattern.compile("\\[\\s*(?:[\\[\\]{]|(?:-?[\\d.]+|\"[^\"]*\")\\s*,)");
    private static final Pattern BY_SYMBOL =
            Pattern.compile("\\{\\s*(?:\"(?:next_page_token|currency)\"\\s*:\\s*(?:null|\"[^\"]*\")\\s*,\\s*){0,2}"
                    + "\"(?:trades|bars|quotes)\"\\s*:\\s*\\{\\s*\"[^\"]+\"\\s*:\\s*\\[");
    private static final Envelope ENVELOPE = KnownFiles.read("replies.yaml", new TypeReference<>() {});

    private static final Pattern ONE_OBJECT = Pattern.compile("\\{.*}\\s*,?\\s*", Pattern.DOTALL);

    /** Alpaca names a reply's symbol after its rows, of which it sends at most a tenth as many. */
    private static final int MOST_HELD = 100_000;

    private static final int MOST_CHARACTERS_HELD = 32 << 20;
    private static final Pattern OBJECT = Pattern.compile("\\{\\s*[\"'}]");

    /** The keys of a reply: that of its rows, that of their symbol, and those that say nothing about a row. */
    private record Envelope(Set<String> rows, Set<String> symbol, Set<String> others) {}

    /** Empty if text that starts so is not JSON. */
    static Optional<JsonSyntax> of(String start) {
        List<String> lines = start.lines()
                .filter(line -> holdsData(new Lines.Line(0, line, "")))
                .limit(20)
                .toList();
        String text = String.join("\n", lines).stripLeading();
        if (ARRAY.matcher(text).lookingAt()) {
            return Optional.of(DOCUMENT);
        }
        if (!OBJECT.matcher(text).lookingAt()) {
            return Optional.empty();
        }
        if (BY_SYMBOL.matcher(text).lookingAt() || isReply(start)) {
            return Optional.of(REPLY);
        }
        boolean lineEach = ONE_OBJECT.matcher(lines.get(0).strip()).matches()
                || (lines.size() > 1 && ONE_OBJECT.matcher(lines.get(1)).matches());
        return Optional.of(lineEach ? LINES : DOCUMENT);
    }

    /** Whether the first object has one list of rows, and nothing else that would be lost. */
    private static boolean isReply(String start) {
        int lists = 0;
        try (JsonParser json = JsonFields.JSON.createParser(start)) {
            json.nextToken();
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String key = json.currentName();
                if (json.nextToken() == JsonToken.START_ARRAY && ENVELOPE.rows.contains(key)) {
                    if (++lists > 1) {
                        return false;
                    }
                    while (json.nextToken() == JsonToken.START_OBJECT) {
                        json.skipChildren();
                    }
                    if (json.currentToken() != JsonToken.END_ARRAY) {
                        return false;
                    }
                } else if (json.currentToken().isStructStart()
                        || !(ENVELOPE.symbol.contains(key) || ENVELOPE.others.contains(key))) {
                    return false;
                }
            }
        } catch (IOException e) {
            // The start of a long reply ends within its rows.
            return lists == 1;
        }
        return lists == 1;
    }

    private static boolean holdsData(Lines.Line line) {
        return !line.isFiller() && !line.text().startsWith("//");
    }

    @Override
    public void frame(Reader text, Sink records) throws IOException {
        if (this == LINES) {
            Lines lines = new Lines(text);
            for (Lines.Line line = lines.next(); line != null; line = lines.next()) {
                if (holdsData(line)) {
                    String object = line.content().strip();
                    records.accept(RawRecord.of(
                            line.number(), object.endsWith("},") ? object.substring(0, object.length() - 1) : object));
                }
            }
            return;
        }
        try (JsonParser json = JsonFields.JSON.createParser(text)) {
            while (json.nextToken() != null) {
                if (this == REPLY) {
                    reply(json, records);
                } else {
                    values(json, null, records);
                }
            }
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw Unreadable.because("The file is not valid JSON"
                    + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()) + ": "
                    + JsonFields.cause(e) + ".");
        }
    }

    private static void reply(JsonParser json, Sink records) throws IOException {
        List<RawRecord> held = new ArrayList<>();
        String only = null;
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String key = json.currentName();
            JsonToken value = json.nextToken();
            if (value == JsonToken.START_OBJECT) {
                bySymbol(json, records);
            } else if (value == JsonToken.START_ARRAY && ENVELOPE.rows.contains(key)) {
                hold(json, held);
            } else if (value == JsonToken.VALUE_STRING && ENVELOPE.symbol.contains(key)) {
                only = json.getText();
            } else {
                json.skipChildren();
            }
        }
        for (RawRecord record : held) {
            try (JsonParser again = JsonFields.JSON.createParser(record.text())) {
                again.nextToken();
                RawRecord named = copy(again, only);
                records.accept(new RawRecord(record.line(), named.text(), record.flaw()));
            }
        }
    }

    private static void bySymbol(JsonParser json, Sink records) throws IOException {
        while (json.nextToken() == JsonToken.FIELD_NAME) {
            String symbol = json.currentName();
            if (json.nextToken() != JsonToken.VALUE_NULL) {
                values(json, symbol, records);
            }
        }
    }

    private static void hold(JsonParser json, List<RawRecord> held) throws IOException {
        long[] characters = {0};
        values(json, null, record -> {
            characters[0] += record.text().length();
            if (held.size() == MOST_HELD || characters[0] > MOST_CHARACTERS_HELD) {
                throw Unreadable.because("A reply for one symbol has over " + MOST_HELD + " rows or "
                        + (MOST_CHARACTERS_HELD >> 20) + " MB. Send its rows as an array, or one a line.");
            }
            held.add(record);
        });
    }

    /** The items of the array at which the parser stands, or else the one value. */
    private static void values(JsonParser json, @Nullable String symbol, Sink records) throws IOException {
        if (!json.isExpectedStartArrayToken()) {
            records.accept(copy(json, symbol));
            return;
        }
        JsonArrays arrays = new JsonArrays();
        while (json.nextToken() != JsonToken.END_ARRAY) {
            boolean array = json.isExpectedStartArrayToken();
            RawRecord item = copy(json, symbol);
            if (array && item.flaw() == null) {
                arrays.take(item, records);
            } else {
                records.accept(item);
            }
        }
    }

    /** Numbers are copied as written, since a double would not hold a long id. */
    private static RawRecord copy(JsonParser json, @Nullable String symbol) throws IOException {
        long line = json.currentTokenLocation().getLineNr();
        StringWriter text = new StringWriter();
        try (JsonGenerator out = JsonFields.JSON.createGenerator(text)) {
            int depth = 0;
            do {
                JsonToken token = json.currentToken();
                if (token.isNumeric()) {
                    out.writeNumber(json.getText());
                } else {
                    out.copyCurrentEvent(json);
                }
                if (depth == 0 && token == JsonToken.START_OBJECT && symbol != null) {
                    out.writeStringField("symbol", symbol);
                }
                depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
                if (text.getBuffer().length() > RawRecord.LONGEST) {
                    throw Unreadable.because("The JSON value on line " + line + " " + RawRecord.TOO_LONG
                            + ". Send an array of objects, or one object a line.");
                }
            } while (depth > 0 && json.nextToken() != null);
        }
        return RawRecord.of(line, text.toString());
    }
}
