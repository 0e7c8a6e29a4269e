package io.tickyard.uploads.values;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A date, with as much of a time and a zone as was written. */
public record WrittenTime(
        LocalDate date, @Nullable LocalTime time, @Nullable ZoneId zone) {
    public LocalDateTime local() {
        return date.atTime(time == null ? LocalTime.MIDNIGHT : time);
    }

    /** The instant, in {@code otherwise} if no zone was written. A clock change must leave exactly one. */
    public Instant instant(ZoneId otherwise) throws BadValue {
        ZoneId in = zone == null ? otherwise : zone;
        if (in instanceof ZoneOffset offset) {
            return local().toInstant(offset);
        }
        if (time == null) {
            return date.atStartOfDay(in).toInstant();
        }
        List<ZoneOffset> offsets = in.getRules().getValidOffsets(local());
        if (offsets.size() != 1) {
            throw new BadValue((offsets.isEmpty() ? "does not exist" : "occurs twice") + " in " + in
                    + ", where the clocks changed; write its offset, or set zone to UTC to take times as they stand");
        }
        return local().toInstant(offsets.get(0));
    }
}
