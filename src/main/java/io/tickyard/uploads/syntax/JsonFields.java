package io.tickyard.uploads.syntax;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.tickyard.errors.TickyardException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Splits JSON objects into the values of known keys. A nested value stays JSON text. */
public final class JsonFields implements Splitter {
    static final JsonFactory JSON = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_TRAILING_COMMA,
                    JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(RawRecord.LONGEST)
                    .build())
            .build();

    private static final long serialVersionUID = 1;

    private final Map<String, Integer> columns = new HashMap<>();

    private interface KeyVisitor {
        /** False if the key has been seen before. */
        boolean visit(String key, @Nullable String value, boolean text);
    }

    public JsonFields(List<String> keys) {
        keys.forEach(key -> columns.put(key, columns.size()));
    }

    /** Adds the keys of a record that is well formed. */
    public static void addKeys(String record, Set<String> keys) {
        List<String> fresh = new ArrayList<>();
        if (walk(record, (key, value, text) -> keys.contains(key) || fresh.add(key)) == null) {
            keys.addAll(fresh);
            refuseIfTooMany(keys);
        }
    }

    public static void refuseIfTooMany(Set<String> keys) {
        if (keys.size() > CsvSniffer.MOST_COLUMNS) {
            throw TickyardException.unreadable("The objects have over " + CsvSniffer.MOST_COLUMNS
                    + " different keys, the limit for columns. Send one object for each row.");
        }
    }

    @Override
    public Cells split(String record) {
        @Nullable String[] values = new String[columns.size()];
        boolean[] texts = new boolean[values.length];
        String flaw = walk(record, (key, value, text) -> {
            Integer column = columns.get(key);
            if (column == null) {
                return true;
            }
            if (values[column] != null) {
                return false;
            }
            values[column] = value;
            texts[column] = text;
            return true;
        });
        return new Cells(values, texts, flaw);
    }

    /** Returns what is wrong with the record, if anything. */
    private static @Nullable String walk(String record, KeyVisitor visitor) {
        try (JsonParser json = JSON.createParser(record)) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
                return "is not a JSON object";
            }
            while (json.nextToken() == JsonToken.FIELD_NAME) {
                String key = json.currentName();
                JsonToken token = json.nextToken();
                String value = token == JsonToken.VALUE_NULL ? null : json.getText();
                if (token.isStructStart()) {
                    int from = (int) json.currentTokenLocation().getCharOffset();
                    value = record.substring(
                            from, (int) json.skipChildren().currentLocation().getCharOffset());
                }
                if (!visitor.visit(key, value, token == JsonToken.VALUE_STRING || token.isStructStart())) {
                    return "has the key " + TickyardException.quote(key) + " twice";
                }
            }
            return json.nextToken() == null ? null : "has more after its JSON object";
        } catch (JsonProcessingException e) {
            return "is not valid JSON: " + cause(e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Jackson's message without its advice to programmers. */
    static String cause(JsonProcessingException failure) {
        return failure.getOriginalMessage().replaceFirst("(?s)( ?\\((start marker|for |\\d+, from)|: enable `).*", "");
    }
}
