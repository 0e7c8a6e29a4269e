package io.tickyard.storage.series;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.math.LongMath;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.market.Width;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.sorting.KeyColumns;
import java.io.IOException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** What the times of some bars show: their width, which of them share a time, and where they lie on a grid. */
public final class BarTimes {
    /** All that it needs of a bar. */
    public static final List<ColumnSpec> KEYS = List.of(
            new ColumnSpec("symbol", ValueType.TEXT),
            new ColumnSpec("time_ns", ValueType.LONG),
            new ColumnSpec("figures", ValueType.LONG));

    private static final long BEFORE_ALL = Long.MIN_VALUE;
    private static final long AFTER_ALL = Long.MAX_VALUE;
    private static final long HALF_HOUR = TradingDays.HOUR / 2;

    /** Longer than a break for lunch. */
    private static final long BETWEEN_SESSIONS = 3 * TradingDays.HOUR;

    private final List<Batches.Source> parts;
    private final Predicate<String> symbols;
    private final LongPredicate times;
    private final BarSteps steps = new BarSteps();
    private final Multiset<Hours> sessions = HashMultiset.create();
    private final Multiset<DayOfWeek> lateOn = HashMultiset.create();
    private long bars;
    private long onLastSeconds;
    private long opened;
    private long repeats;
    private long clashes;
    private @Nullable Bar firstClash;

    /** One bar. Its symbol is empty if the bars have none. */
    public record Bar(String symbol, long time) {
        @Override
        public String toString() {
            return (symbol.isEmpty() ? "" : "of " + TickyardException.quote(symbol) + " ") + "at "
                    + TimeRange.instant(time);
        }
    }

    /** The seconds into their half hours at which a session's first and last bars are stamped. */
    private record Hours(long first, long last) {}

    private interface Neighbours {
        /** @param alike whether they have the same figures */
        void see(String symbol, long earlier, long later, boolean alike);
    }

    /**
     * Reads the bars once.
     *
     * @param parts of {@link #KEYS}, by symbol and time
     * @param times those that count. The others still show the width
     */
    public BarTimes(List<Batches.Source> parts, Predicate<String> symbols, LongPredicate times) throws IOException {
        this.parts = parts;
        this.symbols = symbols;
        this.times = times;
        walk(this::see);
    }

    /** Of bars whose {@code time} is in nanoseconds. */
    public static Batch keys(Batch bars) {
        return new Batch(
                KEYS,
                List.of(
                        symbols(bars),
                        bars.column("time"),
                        RowHashes.without(bars, Set.of("symbol", "time", "time_ns"))),
                bars.rows());
    }

    /** Of a table's bars, each of which counts as unlike the others. */
    public static Batches keysOfStored(Batches rows) {
        AtomicLong numbers = new AtomicLong();
        return rows.map(bars -> new Batch(
                KEYS,
                List.of(
                        symbols(bars),
                        longs(IntStream.range(0, bars.rows()).mapToLong(new KeyColumns(bars)::instant)),
                        longs(LongStream.generate(numbers::incrementAndGet).limit(bars.rows()))),
                bars.rows()));
    }

    private static BatchColumn longs(LongStream values) {
        return BatchColumn.ofNumbers(ValueType.LONG, new BitSet(), values.toArray());
    }

    private static BatchColumn symbols(Batch bars) {
        return bars.find("symbol")
                .filter(given -> !given.hasNulls())
                .orElseGet(() -> BatchColumn.ofText("", bars.rows()));
    }

    private void see(String symbol, long earlier, long later, boolean alike) {
        if (earlier == later) {
            if (times.test(later)) {
                repeats += alike ? 1 : 0;
                clashes += alike ? 0 : 1;
                firstClash = alike || firstClash != null ? firstClash : new Bar(symbol, later);
            }
            return;
        }
        if (LongMath.saturatedSubtract(later, earlier) >= BETWEEN_SESSIONS) {
            if (earlier > opened && earlier != BEFORE_ALL) {
                sessions.add(new Hours(intoHalfHour(opened), intoHalfHour(earlier)));
            }
            opened = later;
        }
        if (later != AFTER_ALL) {
            seeTime(earlier, later);
        }
    }

    private void seeTime(long earlier, long time) {
        if (earlier != BEFORE_ALL) {
            steps.see(earlier, time);
        }
        bars++;
        onLastSeconds += intoHalfHour(time) % 60 == 59 ? 1 : 0;
        if (Math.floorMod(time, TimeRange.DAY) >= TimeRange.DAY / 2) {
            lateOn.add(LocalDate.ofEpochDay(Math.floorDiv(time, TimeRange.DAY)).getDayOfWeek());
        }
    }

    private static long intoHalfHour(long time) {
        return Math.floorMod(time, HALF_HOUR) / TimeRange.SECOND;
    }

    private void walk(Neighbours neighbours) throws IOException {
        for (Batches.Source part : parts) {
            String symbol = null;
            long time = BEFORE_ALL;
            long figures = 0;
            try (Batches rows = part.open()) {
                for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
                    for (int from = 0, to; from < batch.rows(); from = to) {
                        to = batch.column(0).endOfRun(from, batch.rows());
                        String next = batch.column(0).text(from);
                        if (!next.isEmpty() && !symbols.test(next)) {
                            continue;
                        }
                        if (symbol != null && !symbol.equals(next)) {
                            neighbours.see(symbol, time, AFTER_ALL, false);
                            time = BEFORE_ALL;
                        }
                        symbol = next;
                        for (int row = from; row < to; row++) {
                            neighbours.see(
                                    next,
                                    time,
                                    batch.column(1).number(row),
                                    figures == batch.column(2).number(row));
                            time = batch.column(1).number(row);
                            figures = batch.column(2).number(row);
                        }
                    }
                }
            }
            if (symbol != null) {
                neighbours.see(symbol, time, AFTER_ALL, false);
            }
        }
    }

    /** Empty if no symbol has two bars. */
    public Optional<Width> width() {
        return steps.width();
    }

    /** How many bars repeat the one before in every figure. */
    public long repeats() {
        return repeats;
    }

    /** How many bars have the symbol and time of the one before, and other figures. */
    public long clashes() {
        return clashes;
    }

    public Optional<Bar> firstClash() {
        return Optional.ofNullable(firstClash);
    }

    /** Whether most sessions are like one from 09:31 to 16:00: both ends are rounder if a time is its bar's end. */
    public boolean seemStampedAtTheEnd(Width width) {
        long step = width.nanos() / TimeRange.SECOND;
        return 2L
                        * sessions.entrySet().stream()
                                .filter(hours -> {
                                    long first = hours.getElement().first;
                                    long last = hours.getElement().last;
                                    return roundness(first - step) > Math.max(1, roundness(first))
                                            && roundness(last) > roundness(last + step);
                                })
                                .mapToLong(Multiset.Entry::getCount)
                                .sum()
                > sessions.size();
    }

    private static long roundness(long seconds) {
        return LongStream.of(300, 900, 1800).filter(unit -> seconds % unit == 0).count();
    }

    /** Whether daily bars are stamped late on UTC's Sundays to Thursdays, as the midnights of an eastern market are. */
    public boolean seemToBeginOnTheEve() {
        return lateOn.size() == bars
                && lateOn.contains(DayOfWeek.SUNDAY)
                && !lateOn.contains(DayOfWeek.FRIDAY)
                && !lateOn.contains(DayOfWeek.SATURDAY);
    }

    /**
     * The first bar that lies in two of the grid's periods. A bar ends where the next begins, if that is sooner, and
     * one before a break may reach beyond the session.
     *
     * @param width under a day
     */
    public Optional<Bar> firstAcross(Grid grid, Width width, boolean stampedAtEnd) throws IOException {
        List<Bar> found = new ArrayList<>();
        if (onLastSeconds == bars) {
            // A bar stamped 09:30:59 ends there, and so lies where its time does.
            return Optional.empty();
        }
        walk((symbol, earlier, later, alike) -> {
            long time = stampedAtEnd ? later : earlier;
            long room = LongMath.saturatedSubtract(later, earlier);
            if (!found.isEmpty() || room == 0 || time == BEFORE_ALL || time == AFTER_ALL || !times.test(time)) {
                return;
            }
            long span = Math.min(room, width.nanos()) - 1;
            long stamp = stampedAtEnd ? time - 1 : time;
            grid.moveTo(stamp);
            long period = grid.start();
            grid.moveTo(stampedAtEnd ? stamp - span : stamp + span);
            if (grid.start() != period && !(grid.start() == Grid.OUTSIDE && room > width.nanos())) {
                found.add(new Bar(symbol, time));
            }
        });
        return found.stream().findFirst();
    }
}
