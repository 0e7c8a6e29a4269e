package io.tickyard.read.rows;

import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Aliases;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.Ranges;
import io.tickyard.market.Shape;
import io.tickyard.market.Symbols;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableView;
import io.tickyard.storage.tables.coverage.Coverage;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Says where a read reaches outside its table's coverage. */
final class CoverageGaps {
    private static final int SYMBOLS_NAMED = 5;

    private CoverageGaps() {}

    /** An open end of the range stands for as far as the table goes. */
    static List<Warning> of(OpenSnapshot table, Coverage coverage, List<String> symbols, TimeRange range) {
        if (!table.keepsCoverage()) {
            return List.of();
        }

        Dataset dataset = Dataset.ofLabel(RowKind.of(table.table()).dataset()).orElse(Dataset.STOCKS_BARS);
        Ranges ofAll = coverage.of(Coverage.ALL).held();
        List<String> lacking = new ArrayList<>();
        List<String> empty = new ArrayList<>();
        for (String symbol : symbols.isEmpty() ? every(coverage) : symbols) {
            Ranges ceded = coverage.of(symbol).ceded();
            Ranges held = coverage.of(symbol).known().plus(ofAll);
            // A contract has no rows after its expiry.
            Ranges later = dataset.symbolClass() == AssetClass.OPTIONS ? Symbols.afterExpiry(symbol) : Ranges.NONE;
            Optional<TimeRange> gap = held.span()
                    .flatMap(span -> Ranges.of(closed(range, span)).minus(held).minus(later).list().stream()
                            .findFirst());
            String name = symbol.equals(Coverage.ALL) ? "any symbol" : symbol;
            if (held.isEmpty()) {
                lacking.add(name);
            } else if (gap.isPresent()) {
                lacking.add(name + " from " + dataset.timeText(gap.get().start()) + " to "
                        + dataset.timeText(gap.get().end()));
            } else if (!symbols.isEmpty()
                    && dataset.shape() == Shape.SERIES
                    && coverage.of(symbol).empty()
                    && ceded.isEmpty()) {
                empty.add(symbol);
            }
        }
        List<Warning> warnings = new ArrayList<>();
        if (!lacking.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.OUTSIDE_COVERAGE,
                    "Rows may be missing: table " + table.name() + " is not synced for " + some(lacking) + ". See "
                            + TableView.path(table.name().text()) + "/coverage."));
        }
        List<String> moved = symbols.stream()
                .flatMap(symbol -> coverage.of(symbol).keepersIn(range).stream()
                        .filter(keeper -> !symbols.contains(keeper))
                        .map(keeper -> "some rows of " + symbol + " under " + keeper))
                .toList();
        if (!moved.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.SYMBOL_RENAMED,
                    "Table " + table.name() + " has " + some(moved)
                            + ", another name of the security. A read with asof has them all."));
        }
        if (!empty.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.SYMBOLS_EMPTY, "Alpaca has no rows in this range for " + some(empty) + "."));
        }
        return warnings;
    }

    private static List<String> every(Coverage coverage) {
        List<String> held = coverage.symbols().keySet().stream()
                .filter(symbol -> !coverage.of(symbol).held().isEmpty() && !Aliases.isOne(symbol))
                .toList();
        return held.isEmpty() ? List.of(Coverage.ALL) : held;
    }

    private static TimeRange closed(TimeRange range, TimeRange held) {
        return new TimeRange(
                range.start() == Long.MIN_VALUE ? Math.min(held.start(), range.end()) : range.start(),
                range.end() == Long.MAX_VALUE ? Math.max(held.end(), range.start()) : range.end());
    }

    private static String some(List<String> items) {
        return items.stream().limit(SYMBOLS_NAMED).collect(Collectors.joining(", "))
                + (items.size() > SYMBOLS_NAMED ? " and " + (items.size() - SYMBOLS_NAMED) + " more" : "");
    }
}
