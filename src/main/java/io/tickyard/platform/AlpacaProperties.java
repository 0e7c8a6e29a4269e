package io.tickyard.platform;

import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.Credentials;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/** The {@code tickyard.alpaca} settings; {@link AlpacaSettings} says what each means. */
@ConfigurationProperties("tickyard.alpaca")
public record AlpacaProperties(
        @DefaultValue("") String keyId,
        @DefaultValue("") String secretKey,
        @DefaultValue(AlpacaSettings.PRODUCTION) String endpoint,
        @DefaultValue("") String tradingEndpoint,
        @DefaultValue("0") int requestsPerMinute,
        @DefaultValue("64") int maxInFlight,

        @DefaultValue("30s") @DurationUnit(ChronoUnit.SECONDS)
        Duration timeout,

        @DefaultValue("6") int retries,

        @DefaultValue("30m") @DurationUnit(ChronoUnit.SECONDS)
        Duration outageTimeout) {

    private static final String WHERE_KEYS_GO = "tickyard.alpaca.key-id and tickyard.alpaca.secret-key"
            + " (or APCA_API_KEY_ID and APCA_API_SECRET_KEY in the environment)";

    /** These settings, for other endpoints and their keys. */
    public AlpacaSettings at(String otherEndpoint, String otherTrading, String otherKeyId, String otherSecret) {
        return new AlpacaSettings(
                otherEndpoint,
                otherTrading,
                Credentials.of(otherKeyId, otherSecret, WHERE_KEYS_GO),
                requestsPerMinute,
                maxInFlight,
                timeout,
                retries,
                outageTimeout);
    }

    @Override
    public String toString() {
        return "tickyard.alpaca";
    }
}
