package io.tickyard.alpaca;

import io.tickyard.errors.TickyardException;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * An Alpaca key pair, either half of which may be empty. Neither half is ever printed.
 *
 * @param settings the names of the settings that hold the keys, for messages that say what to fix
 */
public record Credentials(String keyId, String secret, String settings) implements Serializable {
    private static final String HIDDEN = "[hidden]";
    private static final int SHORTEST_HIDDEN = 4;

    public static Credentials of(@Nullable String keyId, @Nullable String secret, String settings) {
        return new Credentials(clean(keyId, settings), clean(secret, settings), settings);
    }

    private static String clean(@Nullable String key, String settings) {
        String stripped = key == null ? "" : key.strip();
        if (stripped.chars().anyMatch(c -> c < ' ' || c > '~')) {
            throw TickyardException.invalid("An Alpaca key holds a character that no key has. Check " + settings + ".");
        }
        return stripped;
    }

    public boolean isComplete() {
        return !keyId.isEmpty() && !secret.isEmpty();
    }

    /** Text from outside, such as a proxy's error page, with any echo of the keys removed. */
    public String hideIn(String text) {
        String hidden = secret.length() < SHORTEST_HIDDEN ? text : text.replace(secret, HIDDEN);
        return keyId.length() < SHORTEST_HIDDEN ? hidden : hidden.replace(keyId, HIDDEN);
    }

    @Override
    public String toString() {
        return HIDDEN;
    }
}
