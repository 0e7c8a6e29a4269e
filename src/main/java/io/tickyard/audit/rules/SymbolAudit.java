package io.tickyard.audit.rules;

import io.tickyard.extract.screen.BarPrices;
import io.tickyard.extract.screen.PeriodTrail;
import io.tickyard.extract.screen.Periods;
import io.tickyard.market.AssetClass;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** One symbol's rows, taken in order of time. It judges each row, and keeps only a sum for each day. */
final class SymbolAudit {
    private static final int SHORTEST_STALE_RUN = 5;

    /** A trade so near the last one is no outlier, whatever its conditions, and reading those is slow. */
    private static final double NEAR = 0.002;

    private final String symbol;
    private final AuditedRows subject;
    private final Consumer<Finding> findings;
    private final List<DaySum> days = new ArrayList<>();
    private final Spikes spikes;
    /** Null where the periods are days, which {@link SessionAudit} judges. */
    private final @Nullable PeriodTrail hours;

    private final FaultStreak repeated = new FaultStreak(this, Finding.FindingKind.DUPLICATE, 1);
    private final FaultStreak impossible = new FaultStreak(this, Finding.FindingKind.BAD_BAR, 1);
    private final FaultStreak stale = new FaultStreak(this, Finding.FindingKind.STALE, SHORTEST_STALE_RUN);

    private @Nullable DaySum today;
    private long place;

    SymbolAudit(String symbol, AuditedRows subject, Consumer<Finding> findings) {
        this.symbol = symbol;
        this.subject = subject;
        this.findings = findings;
        this.spikes = new Spikes(this, subject);
        Periods periods = new Periods(subject.days());
        this.hours = periods.areHours() ? new PeriodTrail(periods) : null;
    }

    String symbol() {
        return symbol;
    }

    /** Those that have rows, in order. */
    List<DaySum> days() {
        return days;
    }

    /** The hours without rows between busy ones, of a market that never closes. */
    List<TimeRange> missingHours() {
        return hours == null ? List.of() : hours.gaps();
    }

    void report(LocalDate date, Finding.FindingKind kind, TimeRange times, String detail, boolean needsAlpaca) {
        findings.accept(new Finding(symbol, date, kind, times, detail, needsAlpaca));
    }

    void add(RowColumns rows, int from, int to) {
        for (int row = from; row < to; row++) {
            long time = rows.time(row);
            if (!TradingDays.isDated(time)) {
                continue;
            }
            DaySum day = today;
            if (day == null || time > day.day.range().end()) {
                day = new DaySum(subject.days().at(time), time);
                days.add(day);
                today = day;
            }
            if (subject.bars()) {
                addBar(day, time, rows, row);
            } else {
                addTrade(day, time, rows, row);
            }
        }
    }

    private void count(DaySum day, long time, double volume, double trades) {
        day.add(time, volume, trades);
        if (hours != null) {
            hours.add(time, Periods.weight(trades, volume));
        }
    }

    private void addBar(DaySum day, long time, RowColumns rows, int row) {
        if (day.rows > 0 && time == day.last) {
            repeated.add(day.day, time, place, () -> "A bar is there more than once");
            return;
        }
        place++;
        double open = rows.open.orNaN(row);
        double high = rows.high.orNaN(row);
        double low = rows.low.orNaN(row);
        double close = rows.close.orNaN(row);
        double volume = rows.volume.orNaN(row);
        double trades = rows.trades.orNaN(row);
        count(day, time, volume, trades);
        String flaw = BarPrices.flaw(open, high, low, close);
        if (flaw != null) {
            impossible.add(
                    day.day,
                    time,
                    place,
                    () -> StringUtils.capitalize(flaw) + ": "
                            + Stream.of(open, high, low, close)
                                    .map(Finding::text)
                                    .collect(Collectors.joining(", ")));
        } else if (volume == 0 && high == low && isStale(trades)) {
            stale.add(day.day, time, place, () -> "A bar is flat at " + Finding.text(close) + ", without volume");
        } else if (!Double.isNaN(open + high + low + close)) {
            spikes.offer(day, time, open, high, low, close, trades);
        }
    }

    /** Alpaca makes crypto bars from quotes too, and cuts a volume that it adjusts down to whole shares. */
    private boolean isStale(double trades) {
        return subject.days().market() != AssetClass.CRYPTO && !(trades > 0 && subject.isAdjustedFor("split"));
    }

    private void addTrade(DaySum day, long time, RowColumns rows, int row) {
        count(day, time, rows.volume.orNaN(row), 1);
        double price = rows.close.orNaN(row);
        if (price <= 0) {
            report(
                    day.day.date(),
                    Finding.FindingKind.BAD_BAR,
                    new TimeRange(time, time),
                    "A trade's price is " + Finding.text(price),
                    false);
        } else if (Math.abs(price - spikes.latest()) < NEAR * price
                || (price > 0 && (!subject.isOfStocks() || rows.setsPrice(row)))) {
            spikes.offer(day, time, price, price, price, price, 1);
        }
    }

    void end() {
        spikes.end();
        if (hours != null) {
            hours.end();
        }
        Stream.of(repeated, impossible, stale).forEach(FaultStreak::end);
    }
}
