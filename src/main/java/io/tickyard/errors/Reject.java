package io.tickyard.errors;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A record that cannot be held exactly: where it was, why not, and its text as it came.
 *
 * @param symbol under which Alpaca listed it
 * @param line where it starts in an uploaded file, or for input without lines its row; null for one of Alpaca's
 * @param column null if the fault lies in no one value
 */
public record Reject(
        @Nullable String symbol,
        @Nullable Long line,
        @Nullable String column,
        String reason,
        String record) implements Serializable {
    public static Reject fromAlpaca(@Nullable String symbol, String reason, String record) {
        return new Reject(symbol, null, null, reason, record);
    }

    public static Reject inFile(long line, @Nullable String column, String reason, String record) {
        return new Reject(null, line, column, reason, record);
    }

    /** For a file, such as {@code line 3, column "price": "n/a" is not a number}. */
    public String describe(String unit) {
        return unit + " " + line + (column == null ? "" : ", column " + TickyardException.quote(column)) + ": "
                + reason;
    }
}
