package io.tickyard.uploads.market;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.RecordKind;
import io.tickyard.uploads.rows.ReadOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is wanted of an input.
 *
 * @param request as its sender would write it; a refusal shows it with what it lacks
 * @param kind null if the columns are to tell
 * @param symbols those that the request names
 * @param intraday whether times of day matter
 */
public record MarketOptions(
        Object request, ReadOptions options, @Nullable RecordKind kind, List<String> symbols, boolean intraday) {
    /** Stands in a suggestion for the symbol that only its sender knows. */
    static final String SOME_SYMBOL = "<SYMBOL>";

    public MarketOptions {
        if (symbols.stream().anyMatch(SOME_SYMBOL::equalsIgnoreCase)) {
            throw TickyardException.invalid("symbols", SOME_SYMBOL, "put the true symbol in its place");
        }
    }

    boolean wants(String symbol) {
        return symbols.isEmpty() || symbols.stream().anyMatch(symbol::equalsIgnoreCase);
    }

    /** Whether the request's {@code columns} says where this one is, or that there is none. */
    boolean maps(String role) {
        return options.columns().keySet().stream().anyMatch(role::equalsIgnoreCase);
    }
}
