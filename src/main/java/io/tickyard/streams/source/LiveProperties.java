package io.tickyard.streams.source;

import io.tickyard.alpaca.live.LiveSettings;
import io.tickyard.platform.Upstream;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * The {@code tickyard.alpaca} settings of the live stream; {@link LiveSettings} says what each means.
 */
@ConfigurationProperties("tickyard.alpaca")
record LiveProperties(
        @DefaultValue(LiveSettings.PRODUCTION) String streamEndpoint,

        @DefaultValue("90s") @DurationUnit(ChronoUnit.SECONDS)
        Duration streamSilence,

        @DefaultValue("true") boolean streamCompression) {
    private static final Duration FIRST_BACKOFF = Duration.ofMillis(500);

    /** The simulator serves its socket beside its REST routes, and the demo never leaves it. */
    LiveSettings settings(Upstream upstream) {
        String endpoint = upstream.source().equals("simulator")
                ? upstream.settings().endpoint().replaceFirst("^http", "ws")
                : streamEndpoint;
        return new LiveSettings(
                endpoint, upstream.settings().credentials(), streamSilence, FIRST_BACKOFF, streamCompression);
    }

    @Override
    public String toString() {
        return "tickyard.alpaca";
    }
}
