package io.tickyard.storage.series;

import static java.util.stream.Collectors.joining;

import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Ranges;
import io.tickyard.market.Session;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.market.Width;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Finds the periods of which the rows are known for only a part of the hours in which there can be any. */
public final class PartialPeriods {
    private static final int MOST_NAMED = 12;

    private final SeriesKind rows;
    private final TradingDays days;
    private final Session session;
    private final Width width;
    private final Grid grid;
    private final Map<Ranges, SortedSet<Long>> known = new HashMap<>();

    public PartialPeriods(SeriesKind rows, Session session, Width width) {
        this.rows = rows;
        this.days = rows.days();
        this.session = session;
        this.width = width;
        this.grid = new Grid(session, width);
    }

    /**
     * Names them, if there are any.
     *
     * @param held by symbol, the times whose rows are there
     */
    public Optional<String> describe(Map<String, Ranges> held) {
        SortedMap<Long, List<String>> symbols = new TreeMap<>();
        held.forEach((symbol, ranges) -> known.computeIfAbsent(ranges, this::in)
                .forEach(start -> symbols.computeIfAbsent(start, first -> new ArrayList<>())
                        .add(symbol)));
        String named = symbols.entrySet().stream()
                .limit(MOST_NAMED)
                .map(period -> text(period.getKey()) + " (" + period.getValue().get(0)
                        + (period.getValue().size() > 1
                                ? " and " + (period.getValue().size() - 1) + " more)"
                                : ")"))
                .collect(joining(", "));
        return symbols.isEmpty()
                ? Optional.empty()
                : Optional.of("The rows cover only a part of the " + width + " periods that start on " + named
                        + (symbols.size() > MOST_NAMED
                                ? ", and of " + (symbols.size() - MOST_NAMED) + " others."
                                : "."));
    }

    private String text(long start) {
        return (width.isIntraday() ? TimeRange.instant(start) : TimeRange.date(start, session.zone())).toString();
    }

    /** Only a period in which a range begins or ends can be one. */
    private SortedSet<Long> in(Ranges held) {
        SortedSet<Long> partial = new TreeSet<>();
        for (TimeRange range : held.list()) {
            for (long edge : new long[] {range.start(), range.end()}) {
                if (TradingDays.isDated(edge)) {
                    grid.moveTo(edge);
                    LocalDate first = width.firstDay(grid.date());
                    Ranges possible = width.isIntraday() ? inThePeriodAtHand() : inTheDaysFrom(first);
                    if (!possible.within(held).isEmpty()
                            && !possible.minus(held).isEmpty()) {
                        partial.add(width.isIntraday() ? grid.start() : TimeRange.midnight(first, session.zone()));
                    }
                }
            }
        }
        return partial;
    }

    private Ranges inThePeriodAtHand() {
        return grid.start() == Grid.OUTSIDE ? Ranges.NONE : stamps(new TimeRange(grid.start(), grid.until() - 1));
    }

    private Ranges inTheDaysFrom(LocalDate first) {
        return Stream.iterate(first, date -> width.firstDay(date).equals(first), date -> date.plusDays(1))
                .map(this::on)
                .reduce(Ranges.NONE, Ranges::plus);
    }

    private Ranges on(LocalDate date) {
        Width own = rows.width();
        if (own == null || own.isIntraday()) {
            return session.on(date).map(this::stamps).orElse(Ranges.NONE);
        }
        long midnight = TimeRange.midnight(date, session.zone());
        boolean hasBar = own.equals(Width.DAY)
                ? rows.market() == null || days.day(date.toEpochDay()).hours() != null
                : own.firstDay(date).equals(date);
        return hasBar ? Ranges.of(new TimeRange(midnight, midnight)) : Ranges.NONE;
    }

    /** The times that rows of these hours can have. The last bar is stamped a width before their end. */
    private Ranges stamps(TimeRange hours) {
        Ranges open = Ranges.of(hours);
        if (rows.market() != null && !session.isOfTheExchange()) {
            open = open.within(new Ranges(LongStream.rangeClosed(
                            days.at(hours.start()).number(),
                            days.at(hours.end()).number())
                    .mapToObj(days::day)
                    .flatMap(day -> Stream.ofNullable(day.hours()))
                    .map(MarketCalendar.Hours::extended)
                    .toList()));
        }
        long lastBar = Math.max(0, days.width() - 1);
        return new Ranges(open.list().stream()
                .map(range -> new TimeRange(range.start(), Math.max(range.start(), range.end() - lastBar)))
                .toList());
    }
}
