package io.tickyard.audit.rules;

import static io.tickyard.audit.rules.RoughStock.NEW_YORK;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.tickyard.audit.rules.Finding.FindingKind;
import io.tickyard.audit.rules.RoughStock.Bar;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.ReadMode;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.platform.Upstream;
import io.tickyard.simulator.Route;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.testing.ServiceTest;
import java.nio.charset.StandardCharsets;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** How much the audit finds, and how often it is wrong, in a seeded market. For more markets, set -Dseeds. */
class PlantedFaultsTest extends ServiceTest {
    private static final int STOCKS = 300;
    private static final TimeRange RANGE = new TimeRange(
            TimeRange.midnight(LocalDate.parse("2023-10-02"), NEW_YORK),
            TimeRange.midnight(LocalDate.parse("2024-02-24"), NEW_YORK) - 1);
    private static final List<LocalDate> DATES = LocalDate.parse("2023-10-02")
            .datesUntil(LocalDate.parse("2024-02-24"))
            .filter(MarketCalendar.RULES::isTradingDay)
            .toList();

    private record Mark(String symbol, LocalDate date, FindingKind kind) {}

    private final Set<Mark> planted = new HashSet<>();
    private final Set<Mark> found = new HashSet<>();
    private final Set<Mark> plantedOnSplits = new HashSet<>();
    private final Set<Mark> foundInDaily = new HashSet<>();
    private long days;

    @Test
    void nearlyAllAreFoundAndNearlyNothingElse() throws InterruptedException {
        for (int seed = 1; seed <= Integer.getInteger("seeds", 1); seed++) {
            for (int first = 0; first < STOCKS; first += 50) {
                audit(IntStream.range(seed * STOCKS + first, seed * STOCKS + first + 50)
                        .mapToObj(number -> new RoughStock(symbol(number), number, DATES))
                        .toList());
            }
        }

        Set<Mark> missed = Sets.difference(planted, found);
        Set<Mark> wrong = Sets.difference(found, planted);
        System.out.printf(
                "%d of %d faults found; %d false findings in %d clean symbol-days%n",
                planted.size() - missed.size(), planted.size(), wrong.size(), days - planted.size());
        System.out.printf(
                "In daily bars, %d of %d on the day of a split; %d false%n",
                Sets.intersection(plantedOnSplits, foundInDaily).size(),
                plantedOnSplits.size(),
                Sets.difference(foundInDaily, plantedOnSplits).size());
        assertThat(plantedOnSplits).hasSizeGreaterThan(10);
        assertThat(Sets.difference(foundInDaily, plantedOnSplits)).hasSizeLessThanOrEqualTo((int) days / 100_000);
        assertThat(Sets.difference(plantedOnSplits, foundInDaily))
                .hasSizeLessThanOrEqualTo(plantedOnSplits.size() / 10);
        for (FindingKind kind : FindingKind.values()) {
            long ofKind = planted.stream().filter(mark -> mark.kind == kind).count();
            assertThat(ofKind).as("planted " + kind).isGreaterThanOrEqualTo(100);
            assertThat(missed)
                    .filteredOn(mark -> mark.kind == kind)
                    .as("missed of " + ofKind)
                    .hasSizeLessThanOrEqualTo((int) ofKind / 100);
        }
        assertThat(days - planted.size()).isGreaterThan(20_000);
        assertThat(wrong).hasSizeLessThan((int) Math.ceil((days - planted.size()) / 10_000.0));
    }

    private static String symbol(int number) {
        return "R"
                + IntStream.of(17_576, 676, 26, 1)
                        .mapToObj(unit -> Character.toString('A' + number / unit % 26))
                        .collect(Collectors.joining());
    }

    private void audit(List<RoughStock> stocks) throws InterruptedException {
        ALPACA.recordings().clear();
        Query like = new Query(
                Dataset.STOCKS_BARS, List.of(), RANGE, Map.of(Parameter.TIMEFRAME, "1Day"), ReadMode.DROPMALFORMED);
        List<Batch> rows = new ArrayList<>();
        for (RoughStock stock : stocks) {
            ALPACA.recordings()
                    .addBars(
                            Route.STOCK_BARS,
                            "1Day",
                            stock.symbol,
                            stock.days.stream().map(day -> day.daily().json()).toList());
            rows.add(batch(stock.symbol, withFaults(stock)));
            days += stock.days.size();
            auditDaily(stock);
        }
        AuditedRows subject = new AuditedRows(
                true, new TradingDays(MarketCalendar.RULES, AssetClass.STOCKS, "sip", TimeRange.MINUTE), "raw");
        AuditScope all = new AuditScope(Map.of(), Ranges.ALL);
        Map<String, RoughStock> bySymbol = Maps.uniqueIndex(stocks, stock -> stock.symbol);
        Inspection.Inspected result = new Inspection(
                        subject,
                        all,
                        all,
                        Maps.transformValues(
                                bySymbol,
                                stock -> new ClaimedRanges(Ranges.of(RANGE), Ranges.of(RANGE), Map.of(), false)),
                        new DailyBars(SERVICE.getBean(Upstream.class).settings(), like),
                        false,
                        RANGE.end(),
                        Integer.MAX_VALUE)
                .ofRows(rows.iterator());
        Stream.concat(
                        result.findings.stream(),
                        result.jumps.stream()
                                .flatMap(jump -> jump.judge(subject, bySymbol.get(jump.symbol()).actions).stream()))
                .forEach(finding -> found.add(new Mark(finding.symbol(), finding.date(), finding.kind())));
    }

    /** Its raw daily bars get a bad high or low on the day of each split that has neighbours. */
    private void auditDaily(RoughStock stock) {
        AuditedRows daily = new AuditedRows(
                true, new TradingDays(MarketCalendar.RULES, AssetClass.STOCKS, "sip", TimeRange.DAY), "raw");
        List<Bar> bars =
                new ArrayList<>(stock.days.stream().map(RoughStock.Day::daily).toList());
        for (int i = 1; i < bars.size() - 1; i++) {
            LocalDate date = stock.days.get(i).date();
            if (stock.actions.stream().anyMatch(split -> split.date().equals(date))) {
                bars.set(i, bars.get(i).reaching(i % 2 == 0 ? 1.7 : 0.6));
                plantedOnSplits.add(new Mark(stock.symbol, date, FindingKind.OUTLIER));
            }
        }
        SymbolAudit series = new SymbolAudit(
                stock.symbol,
                daily,
                finding -> foundInDaily.add(new Mark(finding.symbol(), finding.date(), finding.kind())));
        series.add(new RowColumns(batch(stock.symbol, bars), true), 0, bars.size());
        series.end();
    }

    /** Every twelfth day that has 60 bars or more gets a fault, each kind in turn. */
    private List<Bar> withFaults(RoughStock stock) {
        SplittableRandom random = new SplittableRandom(stock.symbol.hashCode());
        List<Bar> all = new ArrayList<>();
        int turn = random.nextInt(FindingKind.values().length);
        for (int i = 0; i < stock.days.size(); i++) {
            RoughStock.Day day = stock.days.get(i);
            List<Bar> bars = new ArrayList<>(day.minutes());
            if (i % 12 == 5 && bars.size() >= 60) {
                FindingKind kind = List.of(FindingKind.values()).get(turn++ % FindingKind.values().length);
                planted.add(new Mark(stock.symbol, plant(kind, day, bars, all, random), kind));
            }
            all.addAll(bars);
        }
        all.sort(Comparator.comparingLong(Bar::time));
        return all;
    }

    private static LocalDate plant(
            FindingKind kind, RoughStock.Day day, List<Bar> bars, List<Bar> earlier, SplittableRandom random) {
        int at = random.nextInt(1, bars.size() - 6);
        Bar bar = bars.get(at);
        switch (kind) {
            case MISSING_SESSION -> bars.clear();
            case SHORT_SESSION -> {
                // A stretch with 30% to 70% of the day's volume.
                int from = random.nextInt(bars.size() / 4);
                for (double lost = 0, most = day.daily().volume() * random.nextDouble(0.3, 0.7);
                        lost < most && from < bars.size() && bars.size() > 1; ) {
                    lost += bars.remove(from).volume();
                }
            }
            case DUPLICATE -> bars.add(at, bar);
            case BAD_BAR ->
                bars.set(
                        at,
                        new Bar(
                                bar.time(),
                                bar.high() * 1.01,
                                bar.high(),
                                random.nextBoolean() ? 0 : bar.low(),
                                bar.close(),
                                bar.volume(),
                                bar.trades()));
            case OUTLIER -> plantOutlier(bars, at, Math.pow(random.nextDouble(1.3, 3), random.nextBoolean() ? 1 : -1));
            case UNEXPLAINED_JUMP -> {
                double factor = new double[] {2, 3, 4, 10, 0.1, 0.2}[random.nextInt(6)];
                earlier.replaceAll(one -> one.scaled(factor));
            }
            case STALE -> {
                // In minutes that had no bar, so that no volume is lost.
                long open = MarketCalendar.RULES
                        .hours(day.date())
                        .orElseThrow()
                        .extended()
                        .start();
                LongStream.rangeClosed(1, 8)
                        .forEach(minute -> bars.add(new Bar(
                                open - minute * TimeRange.MINUTE,
                                bar.close(),
                                bar.close(),
                                bar.close(),
                                bar.close(),
                                0,
                                0)));
            }
            case OUTSIDE_SESSION -> {
                LocalDate sunday = day.date().with(DayOfWeek.SUNDAY).minusDays(7);
                Bar last = earlier.stream()
                        .filter(one -> one.time() < TimeRange.midnight(sunday, NEW_YORK))
                        .max(Comparator.comparingLong(Bar::time))
                        .orElse(bar);
                earlier.add(new Bar(
                        TimeRange.midnight(sunday, NEW_YORK) + 12 * TradingDays.HOUR,
                        last.open(),
                        last.high(),
                        last.low(),
                        last.close(),
                        100,
                        1));
                return sunday;
            }
        }
        return day.date();
    }

    /** A whole bar, or the highs or lows of up to five. */
    private static void plantOutlier(List<Bar> bars, int at, double factor) {
        if (at % 2 == 0) {
            bars.set(at, bars.get(at).scaled(factor));
        } else {
            bars.subList(at, at + 1 + at % 5).replaceAll(one -> one.reaching(factor));
        }
    }

    private static Batch batch(String symbol, List<Bar> bars) {
        Batch batch = new Batch(ColumnSpec.of(Dataset.STOCKS_BARS.columns().subList(0, 8)));
        byte[] name = symbol.getBytes(StandardCharsets.UTF_8);
        for (Bar bar : bars) {
            batch.column(0).addBytes(name);
            batch.column(1).addLong(bar.time() / 1000);
            batch.column(2).addDouble(bar.open());
            batch.column(3).addDouble(bar.high());
            batch.column(4).addDouble(bar.low());
            batch.column(5).addDouble(bar.close());
            batch.column(6).addLong(bar.volume());
            batch.column(7).addLong(bar.trades());
            batch.endRow();
        }
        return batch;
    }
}
