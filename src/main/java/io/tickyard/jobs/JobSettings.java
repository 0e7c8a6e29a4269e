package io.tickyard.jobs;

import io.tickyard.errors.TickyardException;
import java.time.Duration;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code tickyard.jobs} settings.
 *
 * @param maxRunning jobs at a time; as many small ones may run beside them
 * @param maxQueued jobs that may wait
 * @param resultTtl how long after its end a job keeps its files
 */
@ConfigurationProperties("tickyard.jobs")
record JobSettings(
        @DefaultValue("4") int maxRunning,
        @DefaultValue("1000") int maxQueued,
        @DefaultValue("7d") Duration resultTtl) {
    JobSettings {
        if (maxRunning < 1 || maxQueued < 1 || resultTtl.toSeconds() < 1) {
            throw TickyardException.invalid(
                    "tickyard.jobs: max-running and max-queued must be 1 or more, and result-ttl 1s or more.");
        }
    }
}
