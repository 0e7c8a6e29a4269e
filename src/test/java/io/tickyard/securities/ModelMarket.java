package io.tickyard.securities;

import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.securities.BarSource.Bar;
import io.tickyard.securities.BarSource.View;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A few companies that crowd into a few tickers, and what Alpaca would say of them. It shares no code with the list. */
final class ModelMarket implements BarSource {
    static final List<String> TICKERS = List.of("A", "AB", "B", "C", "D", "E");
    static final long START = LocalDate.parse("2023-12-04").toEpochDay();
    private static final boolean[] OPEN = new boolean[200];

    static {
        IntStream.range(0, OPEN.length)
                .forEach(day -> OPEN[day] = MarketCalendar.RULES.isTradingDay(LocalDate.ofEpochDay(START + day)));
    }

    final List<Company> companies = new ArrayList<>();
    final List<String> story = new ArrayList<>();
    private final Random random;
    long today = START;

    /** Before the open, today has no bars. */
    boolean evening = true;

    int requests;

    /** One company's bar of one day. */
    record Row(int company, long day) {
        @Override
        public String toString() {
            return "#" + company + " " + LocalDate.ofEpochDay(day);
        }
    }

    final class Company {
        final int number = companies.size();

        /** By the day from which it had each; null once it is delisted. */
        final NavigableMap<Long, String> tickers = new TreeMap<>();

        /** The days of the renames that Alpaca does not list. */
        final Set<Long> unlisted = new HashSet<>();

        /** It trades on one day in so many. A thin one has a single price, as the shares of a blank-cheque company do. */
        final int thinness = List.of(1, 1, 1, 2, 7).get(random.nextInt(5));

        final long seed = random.nextLong();

        String tickerOn(long day) {
            Map.Entry<Long, String> ticker = tickers.floorEntry(day);
            return ticker == null ? null : ticker.getValue();
        }

        String lastTicker() {
            return tickers.descendingMap().values().stream()
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow();
        }

        boolean isRenamedOn(long day) {
            return tickers.get(day) != null && tickers.firstKey() < day;
        }

        boolean trades(long day) {
            return day >= START
                    && (day < today || (day == today && evening))
                    && isOpen(day)
                    && tickerOn(day) != null
                    && Math.floorMod(figure(day), thinness) == 0;
        }

        Set<Row> rows() {
            return LongStream.rangeClosed(START, today)
                    .filter(this::trades)
                    .mapToObj(day -> new Row(number, day))
                    .collect(Collectors.toSet());
        }

        long figure(long day) {
            return new SplittableRandom(seed + day).nextLong();
        }

        Bar bar(long day) {
            return thinness > 1 ? new Bar(day, 10, figure(day), 3) : new Bar(day, figure(day) >>> 40, figure(day), 500);
        }
    }

    ModelMarket(Random random) {
        this.random = random;
        TICKERS.subList(0, 3).forEach(this::list);
    }

    static boolean isOpen(long day) {
        return OPEN[(int) (day - START)];
    }

    void note(Object event) {
        story.add(LocalDate.ofEpochDay(today) + (evening ? " pm " : " am ") + event);
    }

    /** Begins the next day, with its events. */
    void passDay(double eventsADay) {
        today++;
        evening = false;
        while (random.nextDouble() < eventsADay) {
            List<Company> listed = new ArrayList<>(active());
            listed.removeIf(company ->
                    LongStream.range(company.tickers.lastKey(), today).noneMatch(ModelMarket::isOpen));
            List<String> free = new ArrayList<>(TICKERS);
            free.removeIf(ticker -> holder(ticker, today).isPresent());
            Collections.shuffle(listed, random);
            Collections.shuffle(free, random);
            int event = random.nextInt(8);
            if (event < 2 && free.size() > 1) {
                list(free.get(0));
            } else if (event == 2 && listed.size() > 1) {
                change(listed.get(0), null);
            } else if (event == 3 && listed.size() > 1) {
                String swapped = listed.get(0).tickerOn(today);
                change(listed.get(0), listed.get(1).tickerOn(today));
                change(listed.get(1), swapped);
            } else if (!listed.isEmpty() && !free.isEmpty()) {
                change(listed.get(0), free.get(0));
            }
        }
    }

    private void list(String ticker) {
        Company company = new Company();
        companies.add(company);
        change(company, ticker);
    }

    private void change(Company company, String ticker) {
        company.tickers.put(today, ticker);
        if (random.nextBoolean()) {
            company.unlisted.add(today);
        }
        note("#" + company.number + (company.thinness > 1 ? " (thin)" : "")
                + (ticker == null ? " is delisted" : " takes " + ticker));
    }

    List<Company> active() {
        return companies.stream()
                .filter(company -> company.tickerOn(today) != null)
                .toList();
    }

    Optional<Company> holder(String ticker, long day) {
        return companies.stream()
                .filter(company -> ticker.equals(company.tickerOn(day)))
                .findFirst();
    }

    /** What Alpaca gives now. On the day of a rename, the new ticker does not mean its company yet. */
    List<Row> rows(String ticker, String asof, long first, long last) {
        long day = asof.equals("-") ? 0 : Math.min(today, LocalDate.parse(asof).toEpochDay());
        Company meant = holder(ticker, day)
                .filter(company -> day < today || !company.isRenamedOn(today))
                .orElse(null);
        List<Row> rows = new ArrayList<>();
        for (long date = Math.max(first, START); date <= Math.min(last, today); date++) {
            Company company = meant != null ? meant : holder(ticker, date).orElse(null);
            if (company != null && company.trades(date)) {
                rows.add(new Row(company.number, date));
            }
        }
        return rows;
    }

    @Override
    public Map<View, NavigableMap<Long, Bar>> read(Map<View, Ranges> days, boolean yearly) {
        requests++;
        Map<View, NavigableMap<Long, Bar>> found = new HashMap<>();
        days.forEach((view, ranges) -> {
            NavigableMap<Long, Bar> bars = found.computeIfAbsent(view, first -> new TreeMap<>());
            for (TimeRange range : ranges.list()) {
                for (Row row : rows(view.symbol(), view.asof(), range.start(), range.end())) {
                    Bar bar = companies.get(row.company).bar(row.day);
                    long stamp = yearly
                            ? LocalDate.ofEpochDay(row.day).withDayOfYear(1).toEpochDay()
                            : row.day;
                    bars.merge(
                            stamp,
                            new Bar(stamp, bar.open(), bar.digest(), bar.trades()),
                            (sum, next) -> new Bar(
                                    stamp, sum.open(), sum.digest() + next.digest(), sum.trades() + next.trades()));
                }
            }
        });
        return found;
    }
}
