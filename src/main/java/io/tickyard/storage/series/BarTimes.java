package io.tickyard.storage.series;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Session;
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
    private final BarMinutes minutes = new BarMinutes();
    private final Multiset<Hours> sessions = HashMultiset.create();
    private final Multiset<DayOfWeek> lateOn = HashMultiset.create();
    private long bars;
    private long onLastSeconds;
    private long onEvesOfMonths;
    private long opened;
    private long firstStep;
    private long lastStep;
    private long repeats;
    private long clashes;
    private @Nullable Bar firstClash;

    /** One bar. Its symbol is empty if the bars have none. */
    private record Bar(String symbol, long time) {
        @Override
        public String toString() {
            return (symbol.isEmpty() ? "" : "of " + TickyardException.quote(symbol) + " ") + "at "
                    + TimeRange.instant(time);
        }
    }

    /**
     * The seconds into their half hours at which a session's first and last bars are stamped.
     *
     * @param firstStep like {@code lastStep}, the whole minutes between two bars at that end
     */
    private record Hours(long first, long last, long firstStep, long lastStep) {
        /**
         * Both ends are rounder then, as from 09:31 to 16:00; or the last bar is cut short, as from 15:30 to 16:00. Where bars are
         * missing beside an end, as a thin stock's are, its time shows nothing.
         */
        boolean suggestEnds(Width width) {
            long step = width.nanos() / TimeRange.SECOND;
            boolean rounder =
                    roundness(first - step) > Math.max(1, roundness(first)) && roundness(last) > roundness(last + step);
            boolean cutShort = lastStep >= 15 && 60 * lastStep < step && roundness(last) > 1;
            return 60 * Math.max(firstStep, lastStep) <= step && (rounder || cutShort);
        }
    }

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
                sessions.add(new Hours(intoHalfHour(opened), intoHalfHour(earlier), firstStep, lastStep));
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
            lastStep = (time - earlier) / TimeRange.MINUTE;
            firstStep = earlier == opened ? lastStep : firstStep;
        }
        minutes.see(time);
        bars++;
        onLastSeconds += intoHalfHour(time) % 60 == 59 ? 1 : 0;
        if (Math.floorMod(time, TimeRange.DAY) >= TimeRange.DAY / 2) {
            LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(time, TimeRange.DAY));
            lateOn.add(date.getDayOfWeek());
            onEvesOfMonths += date.getDayOfMonth() == date.lengthOfMonth() ? 1 : 0;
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

    public BarMinutes minutes() {
        return minutes;
    }

    /** How many bars repeat the one before in every figure. */
    public long repeats() {
        return repeats;
    }

    /** Words for the bars that have the symbol and time of another, and other figures. */
    public Optional<String> clash() {
        return Optional.ofNullable(firstClash)
                .map(first -> "two bars " + first + (clashes > 1 ? ", and " + (clashes - 1) + " more such pairs" : ""));
    }

    /** Whether most sessions make more sense if a time is its bar's end, whatever the exchange. */
    public boolean seemStampedAtTheEnd(Width width) {
        long suggesting =
                Multisets.filter(sessions, hours -> hours.suggestEnds(width)).size();
        return 2 * suggesting > sessions.size();
    }

    private static long roundness(long seconds) {
        return LongStream.of(300, 900, 1800).filter(unit -> seconds % unit == 0).count();
    }

    /** Whether bars of a day or more are stamped late on UTC's eves of their first days, as an eastern market's midnights are. */
    public boolean seemToBeginOnTheEve(Width width) {
        return width.unit() == Width.Unit.MONTHS
                ? onEvesOfMonths == bars
                : lateOn.size() == bars
                        && lateOn.contains(DayOfWeek.SUNDAY)
                        && !lateOn.contains(DayOfWeek.FRIDAY)
                        && !lateOn.contains(DayOfWeek.SATURDAY);
    }

    /** Whether a bar's period depends on whether its time is its start or its end. */
    public boolean anyOnAnEdgeOf(Grid grid) throws IOException {
        return firstAcross(grid, 0, -1).isPresent();
    }

    /**
     * Fails unless each bar lies in one of the periods, and is the only one of its symbol and time.
     *
     * @param field that of the request which asks for {@code wanted}
     * @param own the bars' width, if it is known
     */
    public void requireJoinable(String field, Width wanted, Session session, @Nullable Width own, boolean stampedAtEnd)
            throws IOException {
        clash().ifPresent(bars -> {
            throw TickyardException.invalid(
                    field,
                    wanted,
                    "there are " + bars
                            + ", which would be joined. Import them under symbols of their own, or read without it");
        });
        if (own == null) {
            return;
        }
        SeriesKind.requireMultiple(
                field, wanted, own, ". If they are shorter and have gaps, make candles with dialect.barWidth");
        firstAcross(new Grid(session, wanted), own, stampedAtEnd).ifPresent(bar -> {
            throw TickyardException.invalid(
                    field,
                    wanted,
                    "the bars are of " + own + ", and the one " + bar
                            + " would lie across two candles, or across the session's open or close. Use shorter bars, or make candles with a"
                            + " session or a zone that begins where a bar does");
        });
    }

    private Optional<Bar> firstAcross(Grid grid, Width width, boolean stampedAtEnd) throws IOException {
        if (width.isIntraday()) {
            // A bar stamped 09:30:59 ends there, and so lies where its time does.
            return onLastSeconds == bars
                    ? Optional.empty()
                    : stampedAtEnd ? firstAcross(grid, -1, -width.nanos()) : firstAcross(grid, 0, width.nanos() - 1);
        }
        // Longer bars may be stamped on their first or their last day, week or month. They fit if all do in one way.
        long rest = width.nanos() - new Width(1, width.unit()).nanos();
        return rest == 0 || firstAcross(grid, 0, -rest).isEmpty() ? Optional.empty() : firstAcross(grid, 0, rest);
    }

    /**
     * The first bar for which two instants, counted from its time, lie in two of the grid's periods. A bar does not reach
     * into its neighbour, and one beside a break may reach beyond the session.
     */
    private Optional<Bar> firstAcross(Grid grid, long near, long far) throws IOException {
        List<Bar> found = new ArrayList<>();
        walk((symbol, earlier, later, alike) -> {
            long time = far < 0 ? later : earlier;
            long room = LongMath.saturatedSubtract(later, earlier);
            if (!found.isEmpty() || room == 0 || time == BEFORE_ALL || time == AFTER_ALL || !times.test(time)) {
                return;
            }
            grid.moveTo(time + near);
            long period = grid.start();
            grid.moveTo(time + Longs.constrainToRange(far, -room, room - 1));
            if (grid.start() != period && !(grid.start() == Grid.OUTSIDE && room > Math.abs(far - near) + 1)) {
                found.add(new Bar(symbol, time));
            }
        });
        return found.stream().findFirst();
    }
}
