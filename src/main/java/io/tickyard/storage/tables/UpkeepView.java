package io.tickyard.storage.tables;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Durations;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * An {@link UpkeepPolicy} as callers read and write it.
 *
 * @param retention how long a snapshot stays once it is no longer current; null for ever
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record UpkeepView(
        @Nullable Boolean enabled,
        @Nullable String retention,
        @Nullable Integer maxSnapshots) {
    private static final long LONGEST_DAYS = 36_500;

    public static UpkeepView of(UpkeepPolicy policy) {
        Duration retention = policy.retention();
        return new UpkeepView(
                policy.enabled(), retention == null ? null : Durations.text(retention), policy.maxSnapshots());
    }

    /** Fails on a value that makes no sense. */
    public UpkeepPolicy toPolicy() {
        if (maxSnapshots != null && maxSnapshots < 1) {
            throw TickyardException.invalid(
                    "maxSnapshots", maxSnapshots, "use 1 or more, or leave it out for no limit");
        }
        return new UpkeepPolicy(
                !Boolean.FALSE.equals(enabled), retention == null ? null : parse(retention), maxSnapshots);
    }

    /** A bare number counts in days, the reading that removes least. Whoever writes {@code 6m} may mean half a year. */
    private static Duration parse(String text) {
        if (!text.strip().matches("(?i)(pt)?\\d.*")) {
            throw TickyardException.invalid(
                    "retention", text, "use a time such as 30d, or leave it out to keep all snapshots");
        } else if (text.strip().matches("(?i)[\\d. ]+m")) {
            throw TickyardException.invalid("retention", text, "m could be minutes or months; use min, h or d");
        }
        Duration time = Durations.parse("retention", text, ChronoUnit.DAYS);
        if (time.toDays() > LONGEST_DAYS) {
            throw TickyardException.invalid(
                    "retention", text, "use at most " + LONGEST_DAYS + "d, or leave it out to keep all snapshots");
        }
        return time;
    }
}
