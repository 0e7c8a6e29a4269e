package io.tickyard.candles;

import static java.util.stream.Collectors.joining;

import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Width;
import io.tickyard.storage.results.SymbolReport;
import io.tickyard.storage.series.PartialPeriods;
import io.tickyard.storage.series.SeriesKind;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.uploads.rows.InputRows;
import io.tickyard.uploads.rows.RowSource;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sets the candles against the trades that went in, and names every trade that is in none. */
final class CandleReport {
    private static final int SYMBOLS_NAMED = 20;
    private static final String TO_COUNT = " To count them, add \"leaveOut\": [].";

    private final CandlePlan plan;
    private final Recipe recipe;
    private final ZoneId zone;
    private final InputColumns columns;
    private final TradeCounts counts;
    private final Map<String, Candles.SymbolCandles> runs;

    /** What the input is made of. */
    private final String unit;

    CandleReport(CandlePlan plan, InputColumns columns, Candles.Totals totals) {
        this.plan = plan;
        this.recipe = plan.recipe();
        this.zone = plan.zone();
        this.columns = columns;
        this.counts = totals.counts();
        this.runs = totals.runs();
        this.unit = plan.bars() ? "bar" : "trade";
    }

    /** Of bars, and of weeks and months. A source that does not know which times it holds is taken to be whole. */
    Optional<Warning> partialPeriods(SeriesKind kind, RowSource source) {
        Width width = recipe.width();
        if (width == null || !(plan.bars() || width.unit() == Width.Unit.WEEKS || width.unit() == Width.Unit.MONTHS)) {
            return Optional.empty();
        }
        Ranges dates = recipe.window().dates(plan.session());
        Map<String, Ranges> held = new TreeMap<>();
        runs.keySet()
                .forEach(symbol ->
                        held.put(symbol, source.held(symbol).orElse(Ranges.ALL).within(dates)));
        return new PartialPeriods(kind, plan.session(), width)
                .describe(held)
                .map(message -> new Warning(WarningCode.PERIODS_PARTIAL, message));
    }

    SymbolReport symbols() {
        Stream<SymbolReport.Line> complete = runs.entrySet().stream()
                .map(run -> new SymbolReport.Line(
                        run.getKey(),
                        SymbolReport.Status.COMPLETE,
                        run.getValue().candles(),
                        TimeRange.instant(Bounds.nanos(run.getValue().first())).toString(),
                        TimeRange.instant(Bounds.nanos(run.getValue().last())).toString(),
                        null));
        Stream<SymbolReport.Line> empty = withoutCandles().stream()
                .map(symbol -> new SymbolReport.Line(
                        symbol, SymbolReport.Status.EMPTY, 0, null, null, "No " + unit + " of this symbol counts"));
        return new SymbolReport(Stream.concat(complete, empty).toList());
    }

    /** @param reading null if the input needed no parsing */
    List<Warning> warnings(@Nullable InputRows reading) {
        List<Warning> warnings = new ArrayList<>();
        String drops = Stream.of(TradeCounts.Drop.values())
                .filter(why -> counts.dropped(why) > 0)
                .map(why -> counts.dropped(why) + " " + describe(why))
                .collect(joining("; "));
        if (!drops.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.TRADES_DROPPED, "Of " + counts.trades() + " " + unit + "s, dropped: " + drops + "."));
        }
        List<String> missing = withoutCandles();
        if (runs.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.NO_CANDLES, counts.trades() == 0 ? "The input holds no " + unit + "s." : coverage()));
        } else if (!missing.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.SYMBOLS_EMPTY,
                    "No " + unit + " counts for "
                            + missing.stream().limit(SYMBOLS_NAMED).collect(joining(", "))
                            + (missing.size() > SYMBOLS_NAMED
                                    ? " and more; the job's symbols route lists all."
                                    : ".")));
        }
        List<List<String>> alike = SimilarSymbols.among(runs.keySet());
        if (!alike.isEmpty()) {
            warnings.add(new Warning(WarningCode.SYMBOLS_ALIKE, describe(alike)));
        }
        if (columns.hasSizes() && counts.withoutSize() > 0) {
            warnings.add(new Warning(
                    WarningCode.SIZES_MISSING,
                    counts.withoutSize() + " of the " + unit
                            + "s had no size. Their prices count; volume and vwap lack them."));
        }
        if (columns.hasConditionsOfUnknownKind() && !recipe.allTrades()) {
            warnings.add(
                    new Warning(
                            WarningCode.CONDITIONS_IGNORED,
                            "The trades' conditions come without a tape or are not written as Alpaca's, so Alpaca's rules for stocks were not applied."));
        }
        warnings.addAll(columns.warnings());
        warnings.addAll(doubts(reading == null ? "" : reading.firstZeroPrice()));
        return warnings;
    }

    /** Of the rows that count but perhaps should not, and of those that were left out unasked. */
    private List<Warning> doubts(String firstZero) {
        List<Warning> warnings = new ArrayList<>();
        long zeros = counts.dropped(TradeCounts.Drop.ZERO_PRICE);
        if (counts.zeroPrices() > 0) {
            warnings.add(new Warning(
                    WarningCode.ZERO_PRICES,
                    counts.zeroPrices() + " of the " + unit + "s had a price of zero." + firstZero
                            + (zeros == 0
                                    ? remedy(Recipe.ZERO_PRICES)
                                    : " Left out, as their symbol's prices are far from zero: " + zeros + "."
                                            + TO_COUNT)));
        }
        long repeats = counts.dropped(TradeCounts.Drop.REPEAT);
        if (repeats > 0 && recipe.leavesOutFaults()) {
            warnings.add(new Warning(
                    WarningCode.TRADES_REPEATED,
                    repeats + " of the trades repeated another in every column, and counted once." + TO_COUNT));
        }
        if (counts.repeats() > 0) {
            warnings.add(new Warning(
                    WarningCode.TRADES_REPEATED,
                    counts.repeats()
                            + " of the trades repeated another in symbol, time, price, size and id, and counted again."
                            + remedy(Recipe.REPEATS)));
        }
        return warnings;
    }

    private static String remedy(String what) {
        return " To drop them, add \"leaveOut\": [\"" + what + "\"].";
    }

    private static String describe(List<List<String>> alike) {
        return "These symbols differ only in spelling, and each has candles of its own: "
                + alike.stream()
                        .limit(SYMBOLS_NAMED)
                        .map(group -> group.stream()
                                .limit(SYMBOLS_NAMED)
                                .map(TickyardException::quote)
                                .collect(joining(" and ")))
                        .collect(joining("; "))
                + (alike.size() > SYMBOLS_NAMED ? "; and more" : "")
                + ". If they are one, spell them alike in the input.";
    }

    private String describe(TradeCounts.Drop why) {
        return switch (why) {
            case SYMBOL -> "by symbol";
            case DATE -> "by date (" + recipe.window().dates() + ")";
            case TIME_OF_DAY -> "by time of day (" + recipe.window().times() + ")";
            case VOID -> "as canceled or incorrect";
            case CONDITIONS -> "by their conditions";
            case ZERO_PRICE -> "for a price of zero";
            case REPEAT -> "as repeats";
            case SESSION ->
                "outside the session (" + plan.session() + ", in "
                        + name(plan.session().zone()) + ")";
            case NO_PRICE -> "where conditions leave a bar without a price or volume (allTrades counts these too)";
        };
    }

    private String coverage() {
        return "No " + unit + " is left. The input covers " + onTheClock(counts.earliest()) + " to "
                + onTheClock(counts.latest()) + (columns.hasWallClockTimes() ? "" : " in " + name(zone)) + ".";
    }

    static String name(ZoneId zone) {
        return zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId();
    }

    private String onTheClock(long nanos) {
        return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(
                TimeRange.instant(nanos).atZone(zone));
    }

    private List<String> withoutCandles() {
        Set<String> found = runs.keySet().stream()
                .map(symbol -> symbol.toUpperCase(Locale.ROOT))
                .collect(Collectors.toSet());
        return recipe.symbols().symbols().stream()
                .filter(symbol -> !found.contains(symbol.toUpperCase(Locale.ROOT)))
                .toList();
    }
}
