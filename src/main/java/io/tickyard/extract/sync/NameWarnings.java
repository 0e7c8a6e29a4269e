package io.tickyard.extract.sync;

import io.tickyard.alpaca.FetchSummary;
import io.tickyard.errors.WarningCode;
import io.tickyard.extract.actions.ActionHistory;
import io.tickyard.extract.actions.AlpacaLookups;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Aliases;
import io.tickyard.market.Ranges;
import io.tickyard.securities.Placement;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * Tells of the tickers whose rows a job has not simply added to those before them.
 *
 * @param after what the job has fetched
 * @param earlier explains the table as it was
 */
public record NameWarnings(
        Placement placement, Coverage before, Coverage after, FetchSummary found, Placement earlier) {
    /** A universe takes up a new ticker by itself, so it loses nothing with the old, and hears nothing of that. */
    public List<Warning> all(boolean ofAUniverse, AlpacaLookups alpaca) throws InterruptedException {
        Set<String> fetched = new TreeSet<>(found.tallies().keySet());
        List<Warning> warnings = new ArrayList<>();
        add(
                warnings,
                WarningCode.SYMBOL_REUSED,
                fetched.stream().filter(this::hasANewHolder),
                ": the new rows are of another security than the earlier ones. Read with asof or the column security_id to tell them apart.");
        add(
                warnings,
                WarningCode.SYMBOL_REUSED,
                fetched.stream()
                        .filter(symbol ->
                                Aliases.isOne(symbol) && before.of(symbol).empty()),
                ": these rows are under an alias, since their ticker has another meaning on their days. A read with asof finds them.");
        add(
                warnings,
                WarningCode.SYMBOL_RENAMED,
                placement.moved().entrySet().stream()
                        .flatMap(symbol -> symbol.getValue().keySet().stream()
                                .filter(keeper -> !before.of(keeper).empty()
                                        && !before.of(symbol.getKey())
                                                .elsewhere()
                                                .containsKey(keeper))
                                .map(keeper -> symbol.getKey() + " and " + keeper)),
                " are names of one security. Each of its days is stored once, and a read with asof has them all.");
        if (!ofAUniverse) {
            add(
                    warnings,
                    WarningCode.SYMBOL_RENAMED,
                    left(alpaca),
                    ". The table keeps the rows that it has under the old ticker, but gets no later ones."
                            + " Ask for the new ticker, or set asof to a day before the rename.");
            add(
                    warnings,
                    WarningCode.SYMBOL_RENAMED,
                    placement.unborn().stream(),
                    " first traded on the day of asof. After a rename, Alpaca gives a ticker its history on the next day, and the next sync fetches it.");
        }
        return warnings;
    }

    private boolean hasANewHolder(String symbol) {
        Set<String> held = before.of(symbol).empty() ? Set.of() : earlier.holdersOf(symbol, Ranges.ALL);
        return !held.isEmpty()
                && !held.containsAll(
                        placement.holdersOf(symbol, after.of(symbol).attributed()));
    }

    private Stream<String> left(AlpacaLookups alpaca) throws InterruptedException {
        SortedMap<String, LocalDate> left = placement.left();
        ActionHistory history =
                left.isEmpty() ? new ActionHistory() : alpaca.renames(left.keySet(), Collections.min(left.values()));
        return left.entrySet().stream()
                .map(last ->
                        history.from(new ActionHistory.Name(last.getKey(), last.getValue(), LocalDate.MAX)).stream()
                                .map(String::valueOf)
                                .findFirst()
                                .orElse(last.getKey() + " took another ticker after " + last.getValue()));
    }

    private static void add(List<Warning> warnings, WarningCode code, Stream<String> items, String rest) {
        List<String> all = items.toList();
        if (!all.isEmpty()) {
            warnings.add(new Warning(code, Warning.some(all) + rest));
        }
    }
}
