package io.tickyard.alpaca;

import io.tickyard.errors.TickyardException;
import java.io.Serializable;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;

/**
 * How to reach Alpaca and how hard to try.
 *
 * @param endpoint scheme and host, with or without a trailing {@code /v2}
 * @param tradingEndpoint that of the Trading API. Blank for {@code endpoint}, or where that is Alpaca's own, for the
 *     paper or the live host, by the key
 * @param requestsPerMinute a ceiling under Alpaca's own limit; 0 for none
 * @param timeout for one request, its body included
 * @param retries how often a page that fails on its own is asked for again
 * @param outageTimeout how long to wait while every request fails; zero to rely on retries alone
 */
public record AlpacaSettings(
        String endpoint,
        String tradingEndpoint,
        Credentials credentials,
        int requestsPerMinute,
        int maxInFlight,
        Duration timeout,
        int retries,
        Duration outageTimeout)
        implements Serializable {
    public static final String PRODUCTION = "https://data.alpaca.markets";
    static final String PAPER = "https://paper-api.alpaca.markets";
    static final String LIVE = "https://api.alpaca.markets";

    public AlpacaSettings {
        endpoint = baseOf("endpoint", endpoint);
        String usual = credentials.keyId().startsWith("AK") ? LIVE : PAPER;
        tradingEndpoint = tradingEndpoint.isBlank()
                ? (endpoint.equalsIgnoreCase(PRODUCTION) ? usual : endpoint)
                : baseOf("trading-endpoint", tradingEndpoint);
        require(requestsPerMinute >= 0, "requests-per-minute", requestsPerMinute, "use 0 or more");
        require(maxInFlight >= 1 && maxInFlight <= 1024, "max-in-flight", maxInFlight, "use 1 to 1024");
        require(timeout.toMillis() > 0, "timeout", timeout, "use a time above zero");
        require(retries >= 0 && retries <= 1000, "retries", retries, "use 0 to 1000");
    }

    /** The same account and budget, for a caller who is waiting: an outage is reported rather than sat out. */
    public AlpacaSettings impatient() {
        return new AlpacaSettings(
                endpoint,
                tradingEndpoint,
                credentials,
                requestsPerMinute,
                maxInFlight,
                timeout,
                Math.min(retries, 3),
                Duration.ZERO);
    }

    private static String baseOf(String setting, String endpoint) {
        String base = endpoint.strip().replaceFirst("(/v2|/v1|/v1beta\\d)?/*$", "");
        try {
            URI uri = new URI(base);
            if (base.matches("(?i)https?://.*")
                    && uri.getHost() != null
                    && uri.getUserInfo() == null
                    && uri.getQuery() == null) {
                return base;
            }
        } catch (URISyntaxException e) {
            throw badEndpoint(setting);
        }
        throw badEndpoint(setting);
    }

    /** The value is not echoed: a mistaken URL may hold a password. */
    private static TickyardException badEndpoint(String setting) {
        return TickyardException.invalid(setting + ": use a plain http or https URL, such as "
                + (setting.equals("endpoint") ? PRODUCTION : PAPER));
    }

    private static void require(boolean holds, String setting, Object value, String remedy) {
        if (!holds) {
            throw TickyardException.invalid(setting, value, remedy);
        }
    }
}
