package io.tickyard.storage.results;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Symbols;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.jspecify.annotations.Nullable;

/** What a result holds for each symbol, stored beside its files. There can be a million lines, so none is held. */
public record SymbolReport(Iterable<Line> symbols) {
    private static final String NAME = "symbols.json";
    private static final ObjectReader LINES =
            new ObjectMapper().readerFor(Line.class).without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    public enum Status {
        COMPLETE,
        EMPTY,
        REJECTED,
        /** An entry of a universe that Alpaca would refuse. */
        SET_ASIDE
    }

    public record Line(
            String symbol,
            Status status,
            long rows,
            @Nullable String first,
            @Nullable String last,
            @Nullable String reason) {}

    /** The reported symbol that someone means by {@code typed}, whatever its case and separators. */
    public static String spellingOf(String typed, Collection<String> names) {
        String asStock = Symbols.listed(AssetClass.STOCKS, typed.strip());
        return Stream.<UnaryOperator<String>>of(
                        name -> name,
                        name -> name.toUpperCase(Locale.ROOT).replaceAll("[-./]", "."),
                        name -> name.toUpperCase(Locale.ROOT).replaceAll("[-./\\s]", ""))
                .flatMap(form -> {
                    Set<String> meant = Set.copyOf(List.of(form.apply(typed.strip()), form.apply(asStock)));
                    return names.stream().filter(name -> meant.contains(form.apply(name)));
                })
                .findFirst()
                .orElse(typed.strip());
    }

    public void writeTo(Folder result) throws IOException {
        result.writeJson(NAME, Map.of("symbols", symbols.iterator()));
    }

    /** Offers the lines of a result's report, if it has one. */
    static void read(Folder result, IOConsumer<Line> lines) throws IOException {
        if (!result.has(NAME)) {
            return;
        }
        try (InputStream in = result.read(NAME);
                JsonParser json = LINES.createParser(in)) {
            JsonToken token = json.nextToken();
            while (token != null && token != JsonToken.START_ARRAY) {
                token = json.nextToken();
            }
            while (json.nextToken() == JsonToken.START_OBJECT) {
                lines.accept(LINES.readValue(json));
            }
        }
    }
}
