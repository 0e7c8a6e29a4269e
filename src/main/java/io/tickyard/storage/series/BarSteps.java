package io.tickyard.storage.series;

import com.google.common.math.LongMath;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.market.Width;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The times from one bar of a symbol to its next, and the width that they show. */
final class BarSteps {
    private static final int MOST_KINDS = 10_000;
    private static final long HOUR = TradingDays.HOUR;
    private static final long DAY = TimeRange.DAY;
    private static final long MILLISECOND = 1_000_000;
    private static final List<Long> USUAL_WIDTHS =
            List.of(4 * HOUR, HOUR, HOUR / 2, HOUR / 4, HOUR / 12, TimeRange.MINUTE, TimeRange.SECOND, MILLISECOND);

    private final NavigableMap<Long, Long> counts = new TreeMap<>();
    private long steps;
    private long divisor;
    private long phase;

    void see(long from, long to) {
        long exact = LongMath.saturatedSubtract(to, from);
        long days = LongMath.divide(exact, DAY, RoundingMode.HALF_UP);
        // A change of clocks moves a daily bar by an hour.
        long step = days > 0 && days < 100_000 && Math.abs(exact - days * DAY) == HOUR ? days * DAY : exact;
        if (counts.size() < MOST_KINDS || counts.containsKey(step)) {
            counts.merge(step, 1L, Long::sum);
        }
        steps++;
        divisor = LongMath.gcd(divisor, step);
        phase = LongMath.gcd(phase, Math.floorMod(to, HOUR / 2));
    }

    /** The step that most bars take. Where there is none, the longest usual width on whose grid all of them lie. */
    Optional<Width> width() {
        if (steps == 0) {
            return Optional.empty();
        }
        if (steps > 1 && counts.firstKey() >= 26 * DAY && counts.lastKey() <= 35 * DAY) {
            return Optional.of(new Width(1, Width.Unit.MONTHS));
        }
        Map.Entry<Long, Long> commonest = Collections.max(counts.entrySet(), Map.Entry.comparingByValue());
        long shorter = counts.headMap(commonest.getKey()).values().stream()
                .mapToLong(Long::longValue)
                .sum();
        if (commonest.getValue() > 1 && 2 * commonest.getValue() > steps && 4 * shorter < steps) {
            return commonest.getKey() == 7 * DAY ? Optional.of(new Width(1, Width.Unit.WEEKS)) : of(commonest.getKey());
        }
        return divisor % DAY == 0
                ? of(DAY)
                : USUAL_WIDTHS.stream()
                        .filter(width -> divisor % width == 0 && phase % width == 0)
                        .findFirst()
                        .flatMap(BarSteps::of);
    }

    private static Optional<Width> of(long step) {
        return step >= DAY
                ? Optional.of(Width.DAY)
                : Optional.of(new Width(step / MILLISECOND, Width.Unit.MILLIS)).filter(width -> width.nanos() == step);
    }
}
