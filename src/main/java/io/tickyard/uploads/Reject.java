package io.tickyard.uploads;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tickyard.errors.TickyardException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A malformed record, as the rejects file holds it.
 *
 * @param line where it starts in the file; for input without lines, its row
 * @param column null if the fault lies in no one value
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
record Reject(long line, @Nullable String column, String reason, String record) implements Serializable {
    /** Such as {@code line 3, column "price": "n/a" is not a number}. */
    String describe(String unit) {
        return unit + " " + line + (column == null ? "" : ", column " + TickyardException.quote(column)) + ": "
                + reason;
    }
}
