package io.tickyard.streams;

import io.tickyard.errors.TickyardException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * The {@code tickyard.streams} settings.
 *
 * @param maxRunning streams at a time
 * @param tidyInterval the longest time between two tidyings of a table that is getting rows
 * @param snapshotRetention how long a streamed table's snapshots can be read
 */
@ConfigurationProperties("tickyard.streams")
record StreamSettings(
        @DefaultValue("16") int maxRunning,

        @DefaultValue("10m") @DurationUnit(ChronoUnit.SECONDS)
        Duration tidyInterval,

        @DefaultValue("30m") @DurationUnit(ChronoUnit.SECONDS)
        Duration snapshotRetention) {

    StreamSettings {
        if (maxRunning < 1 || tidyInterval.toSeconds() < 1 || snapshotRetention.toSeconds() < 1) {
            throw TickyardException.invalid(
                    "tickyard.streams: max-running must be 1 or more, and tidy-interval and snapshot-retention 1s or more.");
        }
    }
}
