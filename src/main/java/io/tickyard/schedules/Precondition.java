package io.tickyard.schedules;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ETag;

/** What a caller expects a schedule to be before a change, in the headers If-Match and If-None-Match. */
record Precondition(@Nullable String ifMatch, @Nullable String ifNoneMatch) {
    static final Precondition NONE = new Precondition(null, null);

    /** @param current null if there is no schedule of that name */
    void check(String name, @Nullable Schedule current) {
        if (ifMatch != null && current == null) {
            throw failed("There is no schedule called " + name + ". It may have been deleted since it was read.");
        }
        if (ifMatch != null && current != null && !names(ifMatch, current, true)) {
            throw failed("Schedule " + name + " has been changed since it was read. Load it again.");
        }
        if (ifNoneMatch != null && current != null && names(ifNoneMatch, current, false)) {
            throw failed("There is already a schedule called " + name + ". Choose another name, or edit that one.");
        }
    }

    private static boolean names(String header, Schedule schedule, boolean strong) {
        ETag own = ETag.create(schedule.etag());
        return ETag.parse(header).stream().anyMatch(tag -> tag.isWildcard() || tag.compare(own, strong));
    }

    private static TickyardException failed(String message) {
        return new TickyardException(ErrorCode.PRECONDITION_FAILED, message);
    }
}
