package io.tickyard.schedules;

import io.tickyard.errors.TickyardException;
import java.time.Duration;
import java.util.Optional;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code tickyard.scheduler} settings.
 *
 * @param retries how often a job that failed upstream is tried again
 * @param retryDelay the pause before the first of these; each further one is four times as long
 */
@ConfigurationProperties("tickyard.scheduler")
record RetrySettings(
        @DefaultValue("5") int retries, @DefaultValue("15s") Duration retryDelay) {
    RetrySettings {
        if (retries < 0 || retries > 10 || retryDelay.toMillis() < 1 || retryDelay.toHours() > 24) {
            throw TickyardException.invalid("tickyard.scheduler: retries must be 0 to 10, and retry-delay 1ms to 24h.");
        }
    }

    /** Empty if that was the last. */
    Optional<Duration> pauseAfter(int attempt) {
        return attempt > retries ? Optional.empty() : Optional.of(retryDelay.multipliedBy(1L << (2 * (attempt - 1))));
    }
}
