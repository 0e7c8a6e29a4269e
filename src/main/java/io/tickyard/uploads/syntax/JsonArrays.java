package io.tickyard.uploads.syntax;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes objects of the arrays within one array. Their keys are {@code _c0} and so on, unless the first is a header. */
final class JsonArrays {
    private @Nullable List<String> header;

    /** @param array valid JSON, without white space between its items */
    void take(RawRecord array, FileSyntax.RecordSink records) throws IOException {
        List<String> items = items(array.text());
        if (items.stream().allMatch(item -> item.startsWith("{"))) {
            // A page of objects, or an empty row.
            for (String item : items) {
                records.accept(RawRecord.of(array.line(), item));
            }
            return;
        }
        if (header == null) {
            header = items.stream().allMatch(JsonArrays::isLabel) ? items : List.of();
            if (!header.isEmpty()) {
                return;
            }
        }
        StringJoiner object = new StringJoiner(",", "{", "}");
        for (int i = 0; i < items.size(); i++) {
            object.add((i < header.size() ? header.get(i) : "\"_c" + i + "\"") + ":" + items.get(i));
        }
        records.accept(RawRecord.of(array.line(), object.toString()));
    }

    private static boolean isLabel(String item) {
        return item.startsWith("\"") && item.length() > 2 && item.chars().noneMatch(Character::isDigit);
    }

    /** Each as it is written. */
    private static List<String> items(String array) throws IOException {
        List<Integer> starts = new ArrayList<>();
        try (JsonParser json = JsonFields.JSON.createParser(array)) {
            json.nextToken();
            while (json.nextToken() != JsonToken.END_ARRAY) {
                starts.add((int) json.currentTokenLocation().getCharOffset());
                json.skipChildren();
            }
        }
        starts.add(array.length());
        return IntStream.range(1, starts.size())
                .mapToObj(i -> array.substring(starts.get(i - 1), starts.get(i) - 1))
                .toList();
    }
}
