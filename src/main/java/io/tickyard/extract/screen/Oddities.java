package io.tickyard.extract.screen;

import com.google.common.collect.Collections2;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What looks wrong in all of an extraction's rows.
 *
 * @param gaps by symbol, the periods without rows between busy ones; and those that are {@code awaited} after a busy one
 */
public record Oddities(
        Periods periods, SortedMap<String, List<Long>> gaps, Awaited awaited, long impossible, List<String> examples) {
    private static final int MOST_PERIODS_NAMED = 3;

    /** From the first gap of any symbol to the last. */
    public Optional<TimeRange> span() {
        return new Ranges(gaps.values().stream()
                        .flatMap(List::stream)
                        .distinct()
                        .map(periods::named)
                        .toList())
                .span();
    }

    /** What a sync is to fetch again. A gap that is awaited comes with its neighbours, so that it is seen anew. */
    public Ranges doubtful(String symbol) {
        List<Long> missing = gaps.get(symbol);
        return missing == null
                ? Ranges.NONE
                : new Ranges(missing.stream()
                        .map(period -> awaited.has(symbol, periods.named(period))
                                ? periods.withNeighbours(period)
                                : periods.named(period))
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
                            + (toTable ? " The next sync of this range asks for them again." : "")));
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
        List<Long> missing = gaps.getOrDefault(symbol, List.of());
        return missing.stream().limit(MOST_PERIODS_NAMED).map(periods::text).collect(Collectors.joining(", "))
                + (missing.size() > MOST_PERIODS_NAMED
                        ? " and " + (missing.size() - MOST_PERIODS_NAMED) + " more"
                        : "");
    }
}
