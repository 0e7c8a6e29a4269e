package io.tickyard.candles;

import static java.util.stream.Collectors.joining;

import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.results.SymbolReport;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sets the candles against the trades that went in, and names every trade that is in none. */
final class Account {
    private static final int SYMBOLS_NAMED = 20;

    private final Recipe recipe;
    private final ZoneId zone;
    private final TradeCounts counts;
    private final Map<String, Merging.Run> runs = new LinkedHashMap<>();

    Account(Recipe recipe, ZoneId zone, TradeCounts counts, List<Merging.Yield> yields) {
        this.recipe = recipe;
        this.zone = zone;
        this.counts = counts;
        for (Merging.Yield part : yields) {
            counts.drop(TradeCounts.Drop.NO_PRICE, part.tradesWithoutPrice());
            part.runs().forEach(run -> runs.merge(run.symbol(), run, Merging.Run::then));
        }
    }

    SymbolReport symbols() {
        Stream<SymbolReport.Line> complete = runs.values().stream()
                .map(run -> new SymbolReport.Line(
                        run.symbol(),
                        SymbolReport.Status.COMPLETE,
                        run.candles(),
                        TimeRange.instant(run.first()).toString(),
                        TimeRange.instant(run.last()).toString(),
                        null));
        Stream<SymbolReport.Line> empty = withoutCandles().stream()
                .map(symbol -> new SymbolReport.Line(
                        symbol, SymbolReport.Status.EMPTY, 0, null, null, "No trade of this symbol counts"));
        return new SymbolReport(Stream.concat(complete, empty).toList());
    }

    List<Warning> warnings(TradeColumns columns) {
        List<Warning> warnings = new ArrayList<>();
        String drops = Stream.of(TradeCounts.Drop.values())
                .filter(why -> counts.dropped(why) > 0)
                .map(why -> counts.dropped(why) + " " + describe(why))
                .collect(joining("; "));
        if (!drops.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.TRADES_DROPPED, "Of " + counts.trades() + " trades, dropped: " + drops + "."));
        }
        List<String> missing = withoutCandles();
        if (runs.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.NO_CANDLES, counts.trades() == 0 ? "The input holds no trades." : coverage(columns)));
        } else if (!missing.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.SYMBOLS_EMPTY,
                    "No trade counts for "
                            + missing.stream().limit(SYMBOLS_NAMED).collect(joining(", "))
                            + (missing.size() > SYMBOLS_NAMED
                                    ? " and more; the job's symbols route lists all."
                                    : ".")));
        }
        List<List<String>> alike = Lookalikes.among(runs.keySet());
        if (!alike.isEmpty()) {
            warnings.add(new Warning(WarningCode.SYMBOLS_ALIKE, describe(alike)));
        }
        if (columns.hasSizes() && counts.withoutSize() > 0) {
            warnings.add(new Warning(
                    WarningCode.SIZES_MISSING,
                    counts.withoutSize()
                            + " of the trades had no size. Their prices count; volume and vwap lack them."));
        }
        if (columns.hasConditionsOfUnknownKind() && !recipe.allTrades()) {
            warnings.add(new Warning(
                    WarningCode.CONDITIONS_IGNORED,
                    "The trades have conditions but no tape, so Alpaca's rules for stocks were not applied."));
        }
        return warnings;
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
            case NO_PRICE -> "where conditions leave a bar without a price or volume (allTrades counts these too)";
        };
    }

    private String coverage(TradeColumns columns) {
        return "No trade is left. The input covers " + onTheClock(counts.earliest()) + " to "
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
