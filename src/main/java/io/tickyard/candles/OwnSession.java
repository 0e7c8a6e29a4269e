package io.tickyard.candles;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.Session;
import io.tickyard.market.TimeRange;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The hours of a user's own session, as they were written. */
record OwnSession(String from, String to) {
    /** A request's {@code session}, which is a name or such hours. Its zone is yet to be set. */
    static Session parse(@Nullable Object session) {
        if (session == null || session instanceof String) {
            return Session.named((String) session, ZoneOffset.UTC);
        }
        if (!(session instanceof Map<?, ?> hours) || !hours.keySet().equals(Set.of("from", "to"))) {
            throw TickyardException.invalid(
                    "session: use a name such as \"regular\", or hours such as {\"from\": \"18:00\", \"to\": \"17:00\"}.");
        }
        return Session.own(minute(hours, "from"), minute(hours, "to"), ZoneOffset.UTC);
    }

    private static long minute(Map<?, ?> hours, String key) {
        NamedSetting time = new NamedSetting("session." + key, String.valueOf(hours.get(key)));
        if (time.timeOfDay() % TimeRange.MINUTE != 0) {
            throw time.invalid("use whole minutes");
        }
        return time.timeOfDay();
    }

    /** As a request spells it; null for all hours. */
    static @Nullable Object toRequest(Session session) {
        if (session.kind() == Session.Kind.OWN) {
            return new OwnSession(Session.clock(session.from()), Session.clock(session.to()));
        }
        return session.isAll() ? null : session.toString();
    }
}
