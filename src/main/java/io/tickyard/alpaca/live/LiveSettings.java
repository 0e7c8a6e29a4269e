package io.tickyard.alpaca.live;

import io.tickyard.alpaca.Credentials;
import io.tickyard.errors.TickyardException;
import java.time.Duration;

/**
 * How to reach the live stream.
 *
 * @param endpoint scheme and host, with or without the path of a feed
 * @param silence how long a connection may deliver no data before it is replaced
 * @param firstBackoff the wait before the first reconnection; it doubles, with jitter, up to 20 seconds
 * @param compression whether to offer that of RFC 7692
 */
public record LiveSettings(
        String endpoint, Credentials credentials, Duration silence, Duration firstBackoff, boolean compression) {
    public static final String PRODUCTION = "wss://stream.data.alpaca.markets";

    public LiveSettings {
        endpoint = endpoint.strip().replaceFirst("(/(v2|v1beta\\d)(/.*)?|/*)$", "");
        // The value is not echoed: a mistaken URL may hold a password.
        if (!endpoint.matches("wss?://[\\w.:\\[\\]-]+(/[\\w./-]*)?")) {
            throw TickyardException.invalid(
                    "tickyard.alpaca.stream-endpoint: use a plain ws or wss URL, such as " + PRODUCTION);
        }
        if (silence.toMillis() < 1) {
            throw TickyardException.invalid("tickyard.alpaca.stream-silence", silence, "use a time above zero");
        }
    }
}
