package io.tickyard.market;

import io.tickyard.errors.TickyardException;
import java.time.DateTimeException;
import java.time.ZoneId;

/** Reads a time zone as people type it: {@code america/new york}, {@code UTC}, {@code +03:00}. */
public final class Zones {
    private Zones() {}

    public static ZoneId parse(String field, String text) {
        String folded = Choices.fold(text);
        try {
            return ZoneId.of(ZoneId.getAvailableZoneIds().stream()
                            .filter(id -> id.equalsIgnoreCase(text.strip())
                                    || (!id.startsWith("Etc/")
                                            && Choices.fold(id).equals(folded)))
                            .findFirst()
                            .orElse(text.strip()))
                    .normalized();
        } catch (DateTimeException e) {
            throw TickyardException.invalid(field, text, "use a name such as America/New_York or UTC, or +03:00");
        }
    }
}
