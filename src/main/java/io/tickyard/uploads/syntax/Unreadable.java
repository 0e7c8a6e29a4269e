package io.tickyard.uploads.syntax;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;

/** Makes the error for a file that cannot be read as a whole. */
public final class Unreadable {
    private Unreadable() {}

    public static TickyardException because(String message) {
        return new TickyardException(ErrorCode.UNREADABLE_FILE, message);
    }
}
