package io.tickyard.uploads.syntax;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.tickyard.errors.TickyardException;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.io.function.IOConsumer;

/** The ways in which a file holds JSON objects. */
public enum JsonSyntax implements FileSyntax {
    /** One to a line. A broken line is one malformed record. */
    LINES,
    /** In an array, or one after another over several lines each. An array within it is a row too. Broken JSON ends the read. */
    DOCUMENT;

    private static final Pattern ARRAY = Pattern.compile("\\[\\s*(?:[\\[\\]{]|(?:-?[\\d.]+|\"[^\"]*\")\\s*,)");

    private static final Pattern ONE_OBJECT = Pattern.compile("\\{.*}\\s*,?\\s*", Pattern.DOTALL);

    private static final Pattern OBJECT = Pattern.compile("\\{\\s*[\"'}]");

    /** Empty if text that starts so is not JSON. */
    static Optional<FileSyntax> of(String start) {
        List<String> lines = start.lines()
                .filter(line -> holdsData(new Lines.TextLine(0, line, "")))
                .limit(20)
                .toList();
        String text = String.join("\n", lines).stripLeading();
        if (ARRAY.matcher(text).lookingAt()) {
            return Optional.of(DOCUMENT);
        }
        if (!OBJECT.matcher(text).lookingAt()) {
            return Optional.empty();
        }
        Optional<JsonReply> reply = JsonReply.of(start);
        if (reply.isPresent()) {
            return Optional.of(reply.get());
        }
        boolean lineEach = ONE_OBJECT.matcher(lines.get(0).strip()).matches()
                || (lines.size() > 1 && ONE_OBJECT.matcher(lines.get(1)).matches());
        return Optional.of(lineEach ? LINES : DOCUMENT);
    }

    private static boolean holdsData(Lines.TextLine line) {
        return !line.isFiller() && !line.text().startsWith("//");
    }

    @Override
    public void frame(Reader text, RecordSink records) throws IOException {
        if (this == LINES) {
            Lines lines = new Lines(text);
            for (Lines.TextLine line = lines.next(); line != null; line = lines.next()) {
                if (holdsData(line)) {
                    String object = line.content().strip();
                    records.accept(RawRecord.of(
                            line.number(), object.endsWith("},") ? object.substring(0, object.length() - 1) : object));
                }
            }
            return;
        }
        forEachValue(text, json -> values(json, records));
    }

    static void forEachValue(Reader text, IOConsumer<JsonParser> action) throws IOException {
        try (JsonParser json = JsonFields.JSON.createParser(text)) {
            while (json.nextToken() != null) {
                action.accept(json);
            }
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw TickyardException.unreadable("The file is not valid JSON"
                    + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()) + ": "
                    + JsonFields.cause(e) + ".");
        }
    }

    /** The items of the array at which the parser stands, or else the one value. */
    static void values(JsonParser json, RecordSink records) throws IOException {
        if (!json.isExpectedStartArrayToken()) {
            records.accept(copy(json));
            return;
        }
        JsonArrays arrays = new JsonArrays();
        while (json.nextToken() != JsonToken.END_ARRAY) {
            boolean array = json.isExpectedStartArrayToken();
            RawRecord item = copy(json);
            if (array && item.flaw() == null) {
                arrays.take(item, records);
            } else {
                records.accept(item);
            }
        }
    }

    /** Numbers are copied as written, since a double would not hold a long id. */
    private static RawRecord copy(JsonParser json) throws IOException {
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

                depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
                if (text.getBuffer().length() > RawRecord.LONGEST) {
                    throw TickyardException.unreadable("The JSON value on line " + line + " " + RawRecord.TOO_LONG
                            + ". Send an array of objects, or one object a line.");
                }
            } while (depth > 0 && json.nextToken() != null);
        }
        return RawRecord.of(line, text.toString());
    }
}
