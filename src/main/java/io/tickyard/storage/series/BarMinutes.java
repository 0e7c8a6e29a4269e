package io.tickyard.storage.series;

import io.tickyard.market.TimeRange;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** The whole minutes at which some bars are stamped, on their first days. */
public final class BarMinutes {
    public static final int A_DAY = 1440;
    private static final int MOST_DAYS = 250;

    private final Map<Long, BitSet> days = new HashMap<>();
    private long day = Long.MIN_VALUE;
    private BitSet ofTheDay = new BitSet();

    void see(long time) {
        if (time % TimeRange.MINUTE != 0) {
            return;
        }
        if (Math.floorDiv(time, TimeRange.DAY) != day) {
            day = Math.floorDiv(time, TimeRange.DAY);
            ofTheDay = days.size() < MOST_DAYS
                    ? days.computeIfAbsent(day, first -> new BitSet())
                    : days.getOrDefault(day, new BitSet());
        }
        ofTheDay.set(Math.floorMod(time / TimeRange.MINUTE, A_DAY));
    }

    /** For each minute of the zone's day, on how many days a bar has it. */
    public int[] onTheClockOf(ZoneId zone) {
        int[] counts = new int[A_DAY];
        days.forEach((number, minutes) -> {
            Instant noon = Instant.EPOCH.plus(Duration.ofDays(number).plusHours(12));
            int offset = zone.getRules().getOffset(noon).getTotalSeconds() / 60;
            minutes.stream().forEach(minute -> counts[Math.floorMod(minute + offset, A_DAY)]++);
        });
        return counts;
    }
}
