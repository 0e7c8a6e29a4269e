package io.tickyard.audit.rules;

import io.tickyard.extract.actions.PriceChange;
import io.tickyard.market.AssetClass;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.TimeRange;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/**
 * One seeded stock, with all that makes clean data look faulty: thin trading, minutes of only odd lots, blocks, halts, news,
 * a listing that starts or ends, a split, and half days. Its bars follow Alpaca's documented rules.
 */
final class RoughStock {
    static final ZoneId NEW_YORK = AssetClass.STOCKS.zone();

    final String symbol;
    final List<Day> days = new ArrayList<>();
    final List<PriceChange> actions = new ArrayList<>();

    private final SplittableRandom random;
    private final double tradesADay;
    private final double oddLots;
    private final double volatility;
    private double price;

    record Bar(long time, double open, double high, double low, double close, long volume, long trades) {
        Bar scaled(double factor) {
            return new Bar(time, open * factor, high * factor, low * factor, close * factor, volume, trades);
        }

        /** With its high that many times higher, or its low that many times lower. */
        Bar reaching(double factor) {
            return new Bar(time, open, high * Math.max(1, factor), low * Math.min(1, factor), close, volume, trades);
        }

        String json() {
            return String.format(
                    Locale.ROOT,
                    "{\"t\":\"%s\",\"o\":%s,\"h\":%s,\"l\":%s,\"c\":%s,\"v\":%d,\"n\":%d}",
                    TimeRange.instant(time),
                    open,
                    high,
                    low,
                    close,
                    volume,
                    trades);
        }
    }

    /** A day that has a daily bar. */
    record Day(LocalDate date, List<Bar> minutes, Bar daily) {}

    RoughStock(String symbol, long seed, List<LocalDate> dates) {
        this.symbol = symbol;
        this.random = new SplittableRandom(seed);
        this.tradesADay = 5 * Math.pow(10_000, random.nextDouble());
        this.oddLots = random.nextDouble(0.2, 0.9);
        this.volatility = random.nextDouble(0.01, 0.04);
        this.price = 2 * Math.pow(200, random.nextDouble());
        int first = random.nextInt(6) == 0 ? random.nextInt(dates.size() / 2) : 0;
        int last = dates.size() - (random.nextInt(6) == 0 ? random.nextInt(dates.size() / 2) : 0);
        for (LocalDate date : dates.subList(first, last)) {
            trade(date, overnight(date));
        }
    }

    /** Moves the price, and returns how busy the day is. */
    private double overnight(LocalDate date) {
        price *= Math.exp(random.nextGaussian() * volatility / 2);
        if (random.nextInt(1000) == 0) {
            double shares = new double[] {1.5, 2, 4, 0.1}[random.nextInt(4)];
            price /= shares;
            actions.add(new PriceChange("forward_split", date, 1, shares, Double.NaN));
        } else if (random.nextInt(60) == 0) {
            price *= random.nextDouble(0.8, 1.25);
            return 4;
        }
        return random.nextInt(500) == 0 ? 0 : Math.exp(0.4 * random.nextGaussian());
    }

    private void trade(LocalDate date, double activity) {
        MarketCalendar.Hours hours = MarketCalendar.RULES.hours(date).orElseThrow();
        long open = hours.regular().start();
        long haltFrom = random.nextInt(40) == 0 ? open + random.nextInt(390) * TimeRange.MINUTE : 0;
        long haltTo = haltFrom + random.nextInt(5, 180) * TimeRange.MINUTE;
        List<Bar> minutes = new ArrayList<>();
        long volume = 0;
        long trades = 0;
        for (long time = hours.extended().start(); time < hours.extended().end(); time += TimeRange.MINUTE) {
            boolean regular = hours.regular().contains(time);
            double minute = (time - open) / (double) TimeRange.MINUTE;
            double weight = regular ? 0.6 + 4.8 * Math.pow((minute - 195) / 390, 2) : 0.01;
            price *= regular ? 1 + (random.nextDouble() - 0.5) * volatility / 6 : 1;
            double expected = time >= haltFrom && time < haltTo ? 0 : tradesADay * activity * weight / 390;
            long round = poisson(expected * (1 - oddLots));
            long odd = poisson(expected * oddLots);
            long shares = total(odd, 1, 99) + 100 * total(round, 1, 3);
            volume += shares;
            trades += round + odd;
            if (round > 0) {
                minutes.add(bar(time, round, shares, round + odd));
            }
        }
        List<Bar> regular = minutes.stream()
                .filter(bar -> hours.regular().contains(bar.time))
                .toList();
        if (!regular.isEmpty()) {
            // A block at an average price counts in the day, and in a quiet minute makes no bar.
            long block = regular.size() < 300 && random.nextInt(200) == 0 ? volume / 2 : 0;
            days.add(new Day(
                    date,
                    minutes,
                    new Bar(
                            TimeRange.midnight(date, NEW_YORK),
                            regular.get(0).open,
                            regular.stream().mapToDouble(Bar::high).max().orElseThrow(),
                            regular.stream().mapToDouble(Bar::low).min().orElseThrow(),
                            regular.get(regular.size() - 1).close,
                            volume + block,
                            trades + Long.signum(block))));
        }
    }

    private Bar bar(long time, long prints, long shares, long trades) {
        double spread = 0.03 / Math.sqrt(tradesADay);
        double open = price * (1 + spread * (random.nextDouble() - 0.5));
        double close = prints == 1 ? open : price * (1 + spread * (random.nextDouble() - 0.5));
        return new Bar(time, open, Math.max(open, close), Math.min(open, close), close, shares, trades);
    }

    private long total(long count, int least, int most) {
        return count > 20
                ? Math.round(count * (least + most) / 2.0)
                : LongStream.range(0, count)
                        .map(i -> random.nextInt(least, most + 1))
                        .sum();
    }

    private long poisson(double mean) {
        if (mean > 20) {
            return Math.max(0, Math.round(mean + Math.sqrt(mean) * random.nextGaussian()));
        }
        long count = 0;
        for (double sum = random.nextExponential(); sum < mean; sum += random.nextExponential()) {
            count++;
        }
        return count;
    }
}
