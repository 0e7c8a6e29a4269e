package io.tickyard.alpaca;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Alpaca refused a request because of its symbols: one is invalid, or together they make the URL too long. */
final class SymbolsRefused extends TickyardException {
    private static final long serialVersionUID = 1;
    private static final Pattern INVALID = Pattern.compile("(?i)invalid symbol\\(?s?\\)?:?\\s*[\"']?([^\\s\"',]*)");

    SymbolsRefused(String message) {
        super(ErrorCode.ALPACA_BAD_REQUEST, message);
    }

    static boolean isMeantBy(String message) {
        return INVALID.matcher(message).find();
    }

    /** The symbol at fault, where that is certain. */
    Optional<String> culpritAmong(List<String> symbols) {
        Matcher named = INVALID.matcher(reason());
        if (!named.find()) {
            return Optional.empty();
        }
        return symbols.size() == 1
                ? Optional.of(symbols.get(0))
                : Optional.of(named.group(1)).filter(symbols::contains);
    }
}
