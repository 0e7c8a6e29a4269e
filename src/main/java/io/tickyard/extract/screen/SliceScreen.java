package io.tickyard.extract.screen;

import io.tickyard.alpaca.Slice;
import io.tickyard.errors.Reject;
import io.tickyard.errors.WarningCode;
import io.tickyard.extract.actions.PriceBases;
import io.tickyard.extract.sync.Holes;
import io.tickyard.market.Column;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Shape;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.sorting.KeyColumns;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Looks at one slice's rows as they go to its file. It changes none, and keeps a few numbers for each symbol. */
public final class SliceScreen {
    private static final Pattern TIME = Pattern.compile("\"t\"\\s*:\\s*\"([^\"]+)\"");

    private final Query query;
    private final Slice slice;
    private final Periods periods;
    private final boolean bars;
    private final boolean findsGaps;
    private final Map<String, PeriodTrail> trails = new HashMap<>();
    private final List<String> examples = new ArrayList<>();
    private final Map<WarningCode, Map<String, Ranges>> flaws = new EnumMap<>(WarningCode.class);
    private final Map<String, ScreenSummary.BarSamples> samples = new HashMap<>();
    private long impossible;

    /** The days must be the query's. */
    public SliceScreen(Query query, Slice slice, TradingDays days) {
        RecordKind kind = query.dataset().kind();
        this.query = query;
        this.slice = slice;
        this.periods = new Periods(days);
        this.bars = kind == RecordKind.BARS;
        this.findsGaps = periods.showGaps() && (bars || kind == RecordKind.TRADES || kind == RecordKind.QUOTES);
    }

    public void see(Batch rows) {
        if (bars) {
            checkPrices(rows);
        }
        boolean adjusted = PriceBases.matterTo(query);
        if (findsGaps || adjusted) {
            KeyColumns keys = new KeyColumns(rows);
            for (int from = 0, to; from < rows.rows(); from = to) {
                to = keys.endOfSymbol(from, rows.rows());
                String symbol = keys.symbol(from);
                if (symbol != null && findsGaps) {
                    follow(trails.computeIfAbsent(symbol, first -> new PeriodTrail(periods)), rows, from, to);
                }
                if (symbol != null && adjusted && TradingDays.isDated(keys.instant(from))) {
                    String asof = Objects.requireNonNullElse(
                            slice.asof(), query.asof().orElse(""));
                    SeenBar first = SeenBar.of(rows, from, from, to, asof, System.currentTimeMillis());
                    samples.merge(
                            symbol, new ScreenSummary.BarSamples(first, first, 1), ScreenSummary.BarSamples::plus);
                }
            }
        }
    }

    /** A malformed record counts against as much of the slice as it can belong to. */
    public void see(Reject reject) {
        List<String> symbols = Holes.keys(slice.symbols());
        String named = reject.symbol();
        boolean placed = query.dataset().shape() == Shape.SERIES && named != null && symbols.contains(named);
        for (String symbol : placed ? List.of(Objects.requireNonNull(named)) : symbols) {
            note(WarningCode.MALFORMED_RECORDS, symbol, placed ? timeOf(reject) : Long.MIN_VALUE);
        }
    }

    private static long timeOf(Reject reject) {
        Matcher time = TIME.matcher(reject.record());
        try {
            return time.find() ? TimeRange.nanos(Instant.parse(time.group(1))) : Long.MIN_VALUE;
        } catch (DateTimeException | ArithmeticException e) {
            return Long.MIN_VALUE;
        }
    }

    private void note(WarningCode flaw, String symbol, long time) {
        boolean dated = TradingDays.isDated(time) && slice.range().contains(time);
        flaws.computeIfAbsent(flaw, first -> new HashMap<>())
                .merge(symbol, Ranges.of(dated ? periods.named(periods.at(time)) : slice.range()), Ranges::plus);
    }

    private void checkPrices(Batch rows) {
        BarPrices prices = new BarPrices(rows);
        for (int row = 0; row < rows.rows(); row++) {
            String flaw = prices.flaw(row);
            if (flaw != null) {
                KeyColumns keys = new KeyColumns(rows);
                note(WarningCode.BARS_INCONSISTENT, String.valueOf(keys.symbol(row)), keys.instant(row));
                if (impossible++ < ScreenSummary.MOST_EXAMPLES) {
                    examples.add(keys.symbol(row) + " at " + TimeRange.instant(keys.instant(row)) + ", where " + flaw);
                }
            }
        }
    }

    private void follow(PeriodTrail trail, Batch rows, int from, int to) {
        BatchColumn times = rows.column(Column.TIME.name());
        BatchColumn trades = bars ? rows.column("trade_count") : null;
        BatchColumn volumes = bars ? rows.column("volume") : null;
        for (int row = from; row < to; row++) {
            long time = times.number(row) * 1000;
            trail.add(
                    time == 0 && times.isNull(row) ? Long.MIN_VALUE : time,
                    trades == null || volumes == null ? 1 : Periods.weight(trades.orNaN(row), volumes.orNaN(row)));
        }
    }

    /** What it has seen of the slice. Gaps show only in rows that came in order. */
    public ScreenSummary end(boolean inOrder) {
        Map<String, List<ScreenSummary.PeriodRun>> stretches = new HashMap<>();
        trails.forEach((symbol, trail) -> {
            trail.end();
            boolean hasNeighbours = query.rangeOf(symbol)
                    .filter(whole -> !Ranges.of(slice.range()).covers(whole))
                    .isPresent();
            if (inOrder && trail.runs().size() > (hasNeighbours || trail.fallsShortOf(slice.range()) ? 0 : 1)) {

                stretches.put(symbol, trail.runs());
            }
        });
        return new ScreenSummary(impossible, examples, stretches, flaws, samples);
    }
}
