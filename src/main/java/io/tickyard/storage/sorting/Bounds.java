package io.tickyard.storage.sorting;

import com.google.common.math.LongMath;
import io.tickyard.market.Column;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.formats.StoredGroup;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * No row has a symbol or a time outside these. Times are in microseconds. Where a row may lack either, the first is null
 * or {@link SeriesKey#NO_TIME}.
 */
public record Bounds(@Nullable String firstSymbol, @Nullable String lastSymbol, long firstTime, long lastTime)
        implements Serializable {
    /** No character follows this one, which is not for use in text. */
    private static final String AFTER_ALL_SYMBOLS =
            Character.toString(Character.MAX_CODE_POINT).repeat(64);

    public static final Bounds ALL = new Bounds(null, AFTER_ALL_SYMBOLS, SeriesKey.NO_TIME, Long.MAX_VALUE);

    private static final long NANOS_A_MICRO = 1000;

    public static Bounds of(StoredGroup group) {
        List<String> keys = SeriesKey.among(group.columns());
        return of(
                column -> keys.contains(column) ? group.extremes(column) : Optional.of(StoredGroup.Extremes.OF_NULLS));
    }

    /** From what is known of each column, by its name. */
    public static Bounds of(Function<String, Optional<StoredGroup.Extremes>> known) {
        StoredGroup.Extremes symbols =
                known.apply(Column.SYMBOL.name()).orElse(new StoredGroup.Extremes(null, AFTER_ALL_SYMBOLS, true));
        StoredGroup.Extremes times =
                known.apply(Column.TIME.name()).orElse(new StoredGroup.Extremes(null, Long.MAX_VALUE, true));
        return new Bounds(
                symbols.hasNulls() ? null : (String) symbols.least(),
                (String) symbols.greatest(),
                !times.hasNulls() && times.least() instanceof Long first ? first : SeriesKey.NO_TIME,
                times.greatest() instanceof Long last ? last : SeriesKey.NO_TIME);
    }

    /** Times beyond the reach of nanoseconds count as its ends. */
    public static long nanos(long micros) {
        return LongMath.saturatedMultiply(micros, NANOS_A_MICRO);
    }

    public static long micros(long nanos) {
        return Math.floorDiv(nanos, NANOS_A_MICRO);
    }

    /** The times, in nanoseconds. */
    public TimeRange span() {
        return new TimeRange(nanos(firstTime), LongMath.saturatedAdd(nanos(lastTime), NANOS_A_MICRO - 1));
    }

    SeriesKey least() {
        return new SeriesKey(firstSymbol, firstTime, SeriesKey.NO_TIME);
    }

    SeriesKey greatest() {
        return new SeriesKey(lastSymbol, lastTime, Long.MAX_VALUE);
    }

    public Bounds withSymbols(@Nullable String first, @Nullable String last) {
        return new Bounds(first, last, firstTime, lastTime);
    }

    public Bounds withTimes(long first, long last) {
        return new Bounds(firstSymbol, lastSymbol, first, last);
    }

    public boolean isEmpty() {
        return firstTime > lastTime || SeriesKey.compareSymbols(firstSymbol, lastSymbol) > 0;
    }

    boolean has(@Nullable String symbol) {
        return SeriesKey.compareSymbols(firstSymbol, symbol) <= 0 && SeriesKey.compareSymbols(symbol, lastSymbol) <= 0;
    }

    public Bounds around(Bounds other) {
        return new Bounds(
                SeriesKey.compareSymbols(firstSymbol, other.firstSymbol) <= 0 ? firstSymbol : other.firstSymbol,
                SeriesKey.compareSymbols(lastSymbol, other.lastSymbol) >= 0 ? lastSymbol : other.lastSymbol,
                Math.min(firstTime, other.firstTime),
                Math.max(lastTime, other.lastTime));
    }

    public Bounds within(Bounds other) {
        return new Bounds(
                SeriesKey.compareSymbols(firstSymbol, other.firstSymbol) >= 0 ? firstSymbol : other.firstSymbol,
                SeriesKey.compareSymbols(lastSymbol, other.lastSymbol) <= 0 ? lastSymbol : other.lastSymbol,
                Math.max(firstTime, other.firstTime),
                Math.min(lastTime, other.lastTime));
    }
}
