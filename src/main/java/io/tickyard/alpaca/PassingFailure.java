package io.tickyard.alpaca;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;

/** A failure that asking for the same page again may cure. */
public final class PassingFailure extends TickyardException {
    private static final long serialVersionUID = 1;

    PassingFailure(ErrorCode code, String message) {
        super(code, message);
    }

    static PassingFailure unavailable(String cause) {
        return new PassingFailure(ErrorCode.ALPACA_UNAVAILABLE, "Alpaca is not answering (" + cause + ")");
    }

    public static PassingFailure malformedPage(String cause) {
        return new PassingFailure(ErrorCode.ALPACA_BAD_REPLY, "Alpaca sent a malformed page (" + cause + ")");
    }
}
