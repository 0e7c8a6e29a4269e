package io.tickyard.storage.series;

import com.google.common.math.LongMath;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.market.Width;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.sorting.KeyColumns;
import java.math.RoundingMode;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The times from one bar of a symbol to its next, and the width that they show. */
final class BarSteps {
    private static final int MOST_KINDS = 10_000;
    private static final long HOUR = TradingDays.HOUR;
    private static final long DAY = TimeRange.DAY;
    private static final long WEEK = 7 * DAY;
    private static final long MONTH = new Width(1, Width.Unit.MONTHS).nanos();
    private static final double DAYS_A_MONTH = 365.25 / 12;
    private static final long MILLISECOND = 1_000_000;
    private static final List<Long> USUAL_WIDTHS =
            List.of(4 * HOUR, HOUR, HOUR / 2, HOUR / 4, HOUR / 12, TimeRange.MINUTE, TimeRange.SECOND, MILLISECOND);

    private final NavigableMap<Long, Long> counts = new TreeMap<>();
    private long steps;
    private long divisor;
    private long periodDivisor;
    private long phase;

    /** Of a table's bars, by symbol and time. */
    static BarSteps of(Batch bars) {
        BarSteps steps = new BarSteps();
        KeyColumns keys = new KeyColumns(bars);
        IntStream.range(1, bars.rows())
                .filter(row -> Objects.equals(keys.symbol(row - 1), keys.symbol(row))
                        && TradingDays.isDated(keys.instant(row - 1))
                        && keys.instant(row - 1) < keys.instant(row))
                .forEach(row -> steps.see(keys.instant(row - 1), keys.instant(row)));
        return steps;
    }

    long count() {
        return steps;
    }

    void see(long from, long to) {
        long exact = LongMath.saturatedSubtract(to, from);
        long days = LongMath.divide(exact, DAY, RoundingMode.HALF_UP);
        // A change of clocks moves a daily bar by an hour.
        long step = days > 0 && days < 100_000 && Math.abs(exact - days * DAY) == HOUR ? days * DAY : exact;
        long period = days < 100_000 ? periodOf(days).orElse(step) : step;
        if (counts.size() < MOST_KINDS || counts.containsKey(period)) {
            counts.merge(period, 1L, Long::sum);
        }
        periodDivisor = LongMath.gcd(periodDivisor, period);
        steps++;
        divisor = LongMath.gcd(divisor, step);
        phase = LongMath.gcd(phase, Math.floorMod(to, HOUR / 2));
    }

    /** The whole months or weeks that so many days are, given that months differ and that a closed day moves a bar. */
    private static OptionalLong periodOf(long days) {
        if (days < 6) {
            return OptionalLong.empty();
        }
        long months = Math.round(days / DAYS_A_MONTH);
        long weeks = Math.round(days / 7.0);
        if (months > 0 && Math.abs(days - months * DAYS_A_MONTH) < 4.6) {
            return OptionalLong.of(months * MONTH);
        }
        return Math.abs(days - weeks * 7) <= 1 ? OptionalLong.of(weeks * WEEK) : OptionalLong.empty();
    }

    /** The step that most bars take. Where there is none, the longest usual width on whose grid all of them lie. */
    Optional<Width> width() {
        if (steps == 0) {
            return Optional.empty();
        }
        if (steps > 1 && divisor == 4 * WEEK) {
            return widthOf(divisor);
        }
        Map.Entry<Long, Long> commonest = Collections.max(counts.entrySet(), Map.Entry.comparingByValue());
        long shorter = counts.headMap(commonest.getKey()).values().stream()
                .mapToLong(Long::longValue)
                .sum();
        if (commonest.getValue() > 1 && 2 * commonest.getValue() > steps && 4 * shorter < steps) {
            return widthOf(commonest.getKey());
        }
        if (periodDivisor % MONTH == 0 || periodDivisor % WEEK == 0) {
            return widthOf(periodDivisor);
        }
        return divisor % WEEK == 0
                ? widthOf(WEEK)
                : divisor % DAY == 0
                        ? widthOf(DAY)
                        : USUAL_WIDTHS.stream()
                                .filter(width -> divisor % width == 0 && phase % width == 0)
                                .findFirst()
                                .flatMap(this::widthOf);
    }

    private Optional<Width> widthOf(long step) {
        if (step < DAY) {
            return Optional.of(new Width(step / MILLISECOND, Width.Unit.MILLIS)).filter(width -> width.nanos() == step);
        } else if (step % MONTH == 0) {
            return Optional.of(new Width(step / MONTH, Width.Unit.MONTHS));
        } else if (step % WEEK == 0) {
            return Optional.of(new Width(step / WEEK, Width.Unit.WEEKS));
        }
        return Optional.of(step % DAY == 0 && divisor == step ? new Width(step / DAY, Width.Unit.DAYS) : Width.DAY);
    }
}
