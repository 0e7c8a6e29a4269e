package io.tickyard.extract.screen;

import com.google.common.collect.Collections2;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What looks wrong in all of an extraction's rows.
 *
 * @param gaps by symbol, the periods without rows between busy ones; and those that are {@code awaited} after a busy one
 * @param flaws as in {@link ScreenSummary}
 */
public record Anomalies(
        Periods periods,
        SortedMap<String, List<MissingPeriod>> gaps,
        AwaitedDays awaited,
        long impossible,
        List<String> examples,
        Map<WarningCode, Map<String, Ranges>> flaws) {
    private static final int MOST_PERIODS_NAMED = 3;

    /** A period without rows. It is closed if rows have come after it. */
    public record MissingPeriod(long period, boolean closed) {}

    /** The same less the gaps in which a table has kept its own rows. */
    public Anomalies beside(Map<String, Ranges> kept) {
        SortedMap<String, List<MissingPeriod>> left = new TreeMap<>(gaps);
        left.replaceAll((symbol, some) -> some.stream()
                .filter(gap -> !kept.getOrDefault(symbol, Ranges.NONE).touches(periods.range(gap.period)))
                .toList());
        left.values().removeIf(List::isEmpty);
        return new Anomalies(periods, left, awaited, impossible, examples, flaws);
    }

    /** A symbol's gaps that rows have come after, or its others. */
    public Ranges missing(String symbol, boolean closed) {
        return new Ranges(gaps.getOrDefault(symbol, List.of()).stream()
                .filter(gap -> gap.closed == closed)
                .map(gap -> periods.named(gap.period))
                .toList());
    }

    /** From the first gap of any symbol to the last. */
    public Optional<TimeRange> span() {
        return new Ranges(gaps.values().stream()
                        .flatMap(List::stream)
                        .map(MissingPeriod::period)
                        .distinct()
                        .map(periods::named)
                        .toList())
                .span();
    }

    /** The gaps that may yet be sent late, with their neighbours, so that a sync which fetches them sees them anew. */
    public Ranges late(String symbol) {
        return new Ranges(gaps.getOrDefault(symbol, List.of()).stream()
                .map(MissingPeriod::period)
                .filter(period -> awaited.has(symbol, periods.named(period)))
                .map(periods::withNeighbours)
                .toList());
    }

    /** For a symbol's line in a report; null if it has no gap. */
    public @Nullable String reason(String symbol) {
        return gaps.containsKey(symbol) ? "Alpaca sent no rows for " + named(symbol) + ", after busy " + unit() : null;
    }

    /** For an extraction into a table, or to files. */
    public List<Warning> warnings(boolean toTable) {
        List<Warning> warnings = new ArrayList<>();
        if (!gaps.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.SESSIONS_MISSING,
                    "Alpaca sent no rows for some " + unit() + " after busy ones: "
                            + Warning.some(Collections2.transform(
                                    gaps.keySet(), symbol -> symbol + " (" + named(symbol) + ")"))
                            + ". Trading may have been halted."
                            + (toTable
                                    ? " Later syncs ask for them again, and the table's doubts route lists all."
                                    : "")));
        }
        if (impossible > 0) {
            warnings.add(new Warning(
                    WarningCode.BARS_INCONSISTENT,
                    impossible + (impossible == 1 ? " bar is impossible, and was" : " bars are impossible, and were")
                            + " kept as Alpaca sent " + (impossible == 1 ? "it: " : "them, such as ")
                            + String.join("; ", examples) + "."
                            + (toTable ? " POST /jobs/audit lists such bars, and can fetch them again." : "")));
        }
        return warnings;
    }

    private String unit() {
        return periods.areHours() ? "hours" : "trading days";
    }

    private String named(String symbol) {
        List<MissingPeriod> missing = gaps.getOrDefault(symbol, List.of());
        return missing.stream()
                        .limit(MOST_PERIODS_NAMED)
                        .map(MissingPeriod::period)
                        .map(periods::text)
                        .collect(Collectors.joining(", "))
                + (missing.size() > MOST_PERIODS_NAMED
                        ? " and " + (missing.size() - MOST_PERIODS_NAMED) + " more"
                        : "");
    }
}
