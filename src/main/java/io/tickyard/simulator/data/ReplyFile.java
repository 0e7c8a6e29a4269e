package io.tickyard.simulator.data;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.Route;
import io.tickyard.simulator.replies.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Cuts the records out of a saved reply, leaving the text of each untouched. */
public final class ReplyFile {
    private ReplyFile() {}

    /** Returns the records by symbol or type key, from either the keyed or the single-symbol envelope. */
    public static Map<String, List<String>> read(Path file, Route route) {
        try {
            String text = Files.readString(file);
            JsonNode envelope = Json.MAPPER.readTree(text);
            JsonNode data = envelope.path(route.dataKey());
            if (route.isFlat() && (envelope.isArray() || data.isArray())) {
                return Map.of(
                        "",
                        (envelope.isArray() ? envelope : data)
                                .valueStream()
                                .map(JsonNode::toString)
                                .toList());
            }
            if (data.isMissingNode() || (data.isArray() && !envelope.hasNonNull("symbol"))) {
                throw new IllegalArgumentException(
                        file + " is not a reply with \"" + route.dataKey() + "\" for a symbol");
            }
            return cut(text, route.dataKey(), envelope.path("symbol").asText());
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read the reply in " + file, e);
        }
    }

    private static Map<String, List<String>> cut(String text, String dataKey, String singleSymbol) throws IOException {
        Map<String, List<String>> records = new LinkedHashMap<>();
        try (JsonParser parser = Json.MAPPER.createParser(text.toCharArray())) {
            parser.nextToken();
            while (!dataKey.equals(parser.nextFieldName())) {
                parser.nextToken();
                parser.skipChildren();
            }
            if (parser.nextToken() == JsonToken.START_OBJECT) {
                for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
                    parser.nextToken();
                    records.put(key, elements(parser, text));
                }
            } else if (!singleSymbol.isEmpty()) {
                records.put(singleSymbol, elements(parser, text));
            }
        }
        return records;
    }

    private static List<String> elements(JsonParser parser, String text) throws IOException {
        List<String> elements = new ArrayList<>();
        if (parser.currentToken() != JsonToken.START_ARRAY) {
            parser.skipChildren();
            return elements;
        }
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            int start = (int) parser.currentTokenLocation().getCharOffset();
            parser.skipChildren();
            parser.finishToken();
            int end = (int) parser.currentTokenLocation().getCharOffset() + parser.getTextLength();
            elements.add(text.substring(
                    start,
                    parser.currentToken() == JsonToken.VALUE_STRING
                            ? (int) parser.currentLocation().getCharOffset()
                            : end));
        }
        return elements;
    }
}
