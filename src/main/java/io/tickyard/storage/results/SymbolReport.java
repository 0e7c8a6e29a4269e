package io.tickyard.storage.results;

import io.swagger.v3.oas.annotations.media.Schema;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a result holds for each symbol, stored beside its files. */
public record SymbolReport(List<Line> symbols) {
    static final String NAME = "symbols.json";

    public enum Status {
        COMPLETE,
        EMPTY,
        REJECTED
    }

    @Schema(name = "SymbolStatus")
    public record Line(
            String symbol,
            Status status,
            long rows,

            @Schema(description = "The time of the earliest row; for corporate actions, its process date") @Nullable
            String first,

            @Nullable String last,

            @Schema(description = "Why there are no rows, or fewer than the table had") @Nullable
            String reason) {}

    /** The reported symbol that someone means by {@code typed}, whatever its case and separators. */
    public String spellingOf(String typed) {
        return spellingOf(typed, symbols.stream().map(Line::symbol).toList());
    }

    public static String spellingOf(String typed, Collection<String> names) {
        return Stream.<UnaryOperator<String>>of(
                        name -> name,
                        name -> name.toUpperCase(Locale.ROOT).replaceAll("[-./]", "."),
                        name -> name.toUpperCase(Locale.ROOT).replaceAll("[-./\\s]", ""))
                .flatMap(form -> names.stream().filter(name -> form.apply(name).equals(form.apply(typed.strip()))))
                .findFirst()
                .orElse(typed.strip());
    }

    public void writeTo(Folder result) throws IOException {
        result.writeJson(NAME, this);
    }
}
