package io.tickyard.alpaca;

import com.google.common.hash.Hashing;
import io.tickyard.storage.columns.Batch;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * As much of a corporate action as syncs and the list of securities need. Syncs store it as JSON.
 *
 * @param date the day on which prices change
 * @param processed the day by which Alpaca finds it
 * @param mark tells it from another with the same terms, since it comes once for each party that is asked about
 */
public record ListedAction(
        String type,
        LocalDate date,
        LocalDate processed,
        String terms,
        String symbol,
        String initiator,
        String target,
        long mark) {
    /** The types that can give a security another ticker. */
    public static final String RENAMING = "name_change,reverse_split";

    /** The types that end a security. */
    public static final String ENDING = "merger,worthless_removal,redemption";

    private static final String ABSENT = "null";
    private static final List<String> RENAMING_TYPES = List.of(RENAMING.split(","));
    private static final List<String> TERMS = List.of("ca_type", "rate", "old_rate", "new_rate");

    /** A market has some hundred thousand, made of few words. */
    public ListedAction {
        type = type.intern();
        symbol = symbol.intern();
        initiator = initiator.intern();
        target = target.intern();
    }

    /** Empty for an action without any date. */
    public static Optional<ListedAction> of(Batch rows, int row) {
        UnaryOperator<String> text =
                column -> String.valueOf(rows.column(column).value(row));
        if (rows.column("date").isNull(row)) {
            return Optional.empty();
        }
        String processed = rows.column("process_date").isNull(row) ? "date" : "process_date";
        return Optional.of(new ListedAction(
                text.apply("ca_type"),
                LocalDate.ofEpochDay(rows.column("date").number(row)),
                LocalDate.ofEpochDay(rows.column(processed).number(row)),
                TERMS.stream().map(text).collect(Collectors.joining(" ")),
                text.apply("symbol"),
                text.apply("initiating_symbol"),
                text.apply("target_symbol"),
                Hashing.farmHashFingerprint64()
                        .hashUnencodedChars(text.apply("details"))
                        .asLong()));
    }

    /** One of its terms; NaN if it has none of that name. */
    public double number(String term) {
        return NumberUtils.toDouble(terms.split(" ", -1)[TERMS.indexOf(term)], Double.NaN);
    }

    public List<String> parties() {
        return Stream.of(symbol, initiator, target)
                .filter(ticker -> !ticker.equals(ABSENT))
                .distinct()
                .toList();
    }

    /** The ticker whose holders it concerns. */
    public Optional<String> affected() {
        return Optional.of(symbol).filter(ticker -> !ticker.equals(ABSENT));
    }

    public boolean mayRename() {
        return RENAMING_TYPES.contains(type);
    }

    public boolean renames() {
        return mayRename() && !target.equals(ABSENT) && !target.equals(symbol);
    }
}
