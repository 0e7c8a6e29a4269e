package io.tickyard.engine.maintenance;

import io.tickyard.errors.TickyardException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;

/**
 * The {@code tickyard.upkeep} settings.
 *
 * @param interval between two looks at the tables that jobs have written to
 */
@ConfigurationProperties("tickyard.upkeep")
record UpkeepSettings(
        @DefaultValue("1m") @DurationUnit(ChronoUnit.SECONDS)
        Duration interval) {
    UpkeepSettings {
        if (interval.toSeconds() < 1) {
            throw TickyardException.invalid("tickyard.upkeep.interval", interval, "use 1s or more");
        }
    }
}
