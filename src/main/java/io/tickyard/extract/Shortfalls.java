package io.tickyard.extract;

import static java.util.stream.Collectors.joining;

import io.tickyard.alpaca.Findings;
import io.tickyard.alpaca.Tally;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.Shape;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.results.SymbolReport;
import io.tickyard.storage.results.SymbolReport.Status;
import io.tickyard.storage.tables.Losses;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Sets what was fetched against what was asked, and names everything that falls short.
 *
 * @param readUntil the latest time that could be read
 * @param held the symbols of which a synced table has rows, so that finding no more is no shortfall
 * @param losses what a sync's refetch lacked of the table's rows
 */
record Shortfalls(Query asked, long readUntil, Findings found, Set<String> held, Losses losses) {
    private static final int SYMBOLS_NAMED = 20;

    Shortfalls(Query asked, long readUntil, Findings found) {
        this(asked, readUntil, found, Set.of(), Losses.NONE);
    }

    void failIfAllRefused() {
        if (!asked.symbols().isEmpty() && found.refused().keySet().containsAll(asked.symbols())) {
            throw new TickyardException(
                    ErrorCode.ALL_SYMBOLS_REJECTED,
                    "Alpaca refused every symbol: " + some(found.refused().keySet()) + ". It said: "
                            + found.refused().get(asked.symbols().get(0)));
        }
    }

    SymbolReport symbols() {
        Collection<String> symbols = asked.symbols().isEmpty() ? found.tallies().keySet() : asked.symbols();
        return new SymbolReport(symbols.stream().map(this::line).toList());
    }

    private SymbolReport.Line line(String symbol) {
        Tally tally = found.tallies().get(symbol);
        String refusal = found.refused().get(symbol);
        long rows = tally == null ? 0 : tally.rows();
        String loss = loss(symbol);
        if (refusal == null && rows == 0 && held.contains(symbol)) {
            return new SymbolReport.Line(
                    symbol, Status.COMPLETE, 0, null, null, loss == null ? "The table lacked no rows" : loss);
        }
        boolean timed = tally != null && tally.hasTimes();
        return new SymbolReport.Line(
                symbol,
                refusal != null ? Status.REJECTED : rows == 0 ? Status.EMPTY : Status.COMPLETE,
                rows,
                tally != null && timed ? asked.dataset().timeText(tally.first()) : null,
                tally != null && timed ? asked.dataset().timeText(tally.last()) : null,
                refusal != null
                        ? refusal
                        : rows > 0 ? loss : "Alpaca has no rows in this range, or does not know the symbol");
    }

    private @Nullable String loss(String symbol) {
        if (losses.kept().contains(symbol)) {
            return "Alpaca now has far fewer rows than the table, whose own were kept";
        }
        return losses.shortened().contains(symbol) ? "Alpaca has withdrawn a few days that the table had" : null;
    }

    List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        if (readUntil < asked.range().end()) {
            warnings.add(new Warning(
                    WarningCode.END_MOVED,
                    "end was moved back from "
                            + asked.dataset().timeText(asked.range().end()) + " to "
                            + asked.dataset().timeText(readUntil) + ", the latest time that could be read"
                            + (readUntil < asked.range().start() ? ", which is before start" : "")
                            + ". Alpaca's free plan holds back the last 15 minutes of SIP and option data."));
        }
        if (!found.refused().isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.SYMBOLS_REJECTED,
                    "Alpaca refused " + some(found.refused().keySet()) + "."));
        }
        List<String> empty = symbols().symbols().stream()
                .filter(line -> line.status() == Status.EMPTY)
                .map(SymbolReport.Line::symbol)
                .toList();
        if (!empty.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.SYMBOLS_EMPTY, "Alpaca has no rows in this range for " + some(empty) + "."));
        }
        if (found.malformed() > 0) {
            warnings.add(new Warning(
                    WarningCode.MALFORMED_RECORDS,
                    found.malformed() + (found.malformed() == 1 ? " malformed record was " : " malformed records were ")
                            + (asked.readMode() == ReadMode.PERMISSIVE ? "kept, with _corrupt_record set" : "left out")
                            + ". See the file " + Manifest.REJECTS + "."));
        }
        if (!found.inOrder() && asked.dataset().shape() == Shape.SERIES) {
            warnings.add(new Warning(
                    WarningCode.ROWS_REORDERED,
                    "Alpaca did not send the rows by symbol and time. All were kept, and sorted."));
        }
        warnings.addAll(ofLosses());
        return warnings;
    }

    private List<Warning> ofLosses() {
        List<Warning> warnings = new ArrayList<>();
        if (!losses.kept().isEmpty()) {
            warnings.add(
                    new Warning(
                            WarningCode.HISTORY_KEPT,
                            "Alpaca now has no rows, or far fewer, where the table has settled ones of "
                                    + some(losses.kept())
                                    + ". The table's were kept, so adjusted ones may lack a later action, and each sync asks again. To take Alpaca's as they are, use output.mode overwrite."));
        }
        if (!losses.shortened().isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.HISTORY_SHORTENED,
                    "Alpaca no longer has a few days that the table had of " + some(losses.shortened())
                            + ", so those rows were taken out. The snapshot before this one has them."));
        }
        return warnings;
    }

    private static String some(Collection<String> symbols) {
        return symbols.stream().limit(SYMBOLS_NAMED).collect(joining(", "))
                + (symbols.size() > SYMBOLS_NAMED
                        ? " and " + (symbols.size() - SYMBOLS_NAMED) + " more; the job's symbols route lists all"
                        : "");
    }
}
