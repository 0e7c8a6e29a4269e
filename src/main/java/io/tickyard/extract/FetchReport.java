package io.tickyard.extract;

import static io.tickyard.jobs.Outcome.Warning.some;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import io.tickyard.alpaca.FetchSummary;
import io.tickyard.alpaca.SymbolTally;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.extract.screen.Anomalies;
import io.tickyard.extract.universe.Members;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.Shape;
import io.tickyard.market.Symbols;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.results.SymbolReport;
import io.tickyard.storage.results.SymbolReport.Status;
import io.tickyard.storage.tables.coverage.Coverage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;

/**
 * Sets what was fetched against what was asked, and names everything that falls short.
 *
 * @param readUntil the latest time that could be read
 * @param table what the synced table holds, so that finding no more is no shortfall; and what is under other tickers
 * @param kept the symbols of which a sync has kept rows that Alpaca no longer has
 */
record FetchReport(
        Extraction extraction,
        long readUntil,
        FetchSummary found,
        Anomalies anomalies,
        Coverage table,
        Set<String> kept) {
    private Query asked() {
        return extraction.query();
    }

    void failIfAllRefused() {
        List<String> symbols = asked().symbols();
        if (!symbols.isEmpty() && found.refused().keySet().containsAll(symbols)) {
            throw new TickyardException(
                    ErrorCode.ALL_SYMBOLS_REJECTED,
                    "No symbol could be read: " + some(found.refused().keySet()) + ". The reason: "
                            + found.refused().get(symbols.get(0)));
        }
    }

    SymbolReport symbols() {
        Members members = extraction.members();
        Collection<String> symbols = asked().symbols().isEmpty()
                ? found.tallies().keySet()
                : asked().asof().isEmpty()
                        ? asked().symbols()
                        : new TreeSet<>(Sets.union(found.tallies().keySet(), Set.copyOf(asked().symbols())));
        if (members == null) {
            return new SymbolReport(Iterables.transform(symbols, this::line));
        }
        Iterable<String> read = Iterables.filter(
                symbols,
                symbol -> !members.former().contains(symbol) || found.tallies().containsKey(symbol));
        Iterable<SymbolReport.Line> setAside = Iterables.transform(
                new TreeSet<>(members.setAside()),
                entry -> new SymbolReport.Line(
                        entry,
                        Status.SET_ASIDE,
                        0,
                        null,
                        null,
                        Symbols.refusal(asked().dataset(), entry).orElse(null)));
        Iterable<SymbolReport.Line> refused = Iterables.transform(
                members.refused(),
                underlying -> new SymbolReport.Line(
                        underlying, Status.REJECTED, 0, null, null, "Alpaca does not know this underlying"));
        return new SymbolReport(Iterables.concat(Iterables.transform(read, this::line), setAside, refused));
    }

    private SymbolReport.Line line(String symbol) {
        SymbolTally tally = found.tallies().get(symbol);
        long rows = tally == null ? 0 : tally.rows();
        String first = tally != null && tally.hasTimes() ? asked().dataset().timeText(tally.first()) : null;
        String last = tally != null && tally.hasTimes() ? asked().dataset().timeText(tally.last()) : null;
        String refusal = found.refused().get(symbol);
        if (refusal != null) {
            return new SymbolReport.Line(symbol, Status.REJECTED, rows, first, last, refusal);
        } else if (isEmpty(symbol)) {
            return new SymbolReport.Line(
                    symbol,
                    Status.EMPTY,
                    0,
                    null,
                    null,
                    "Alpaca has no rows in this range, or does not know the symbol");
        }
        String reason = ObjectUtils.firstNonNull(
                loss(symbol),
                anomalies.reason(symbol),
                elsewhere(symbol),
                rows > 0 ? null : "The table lacked no rows");
        return new SymbolReport.Line(symbol, Status.COMPLETE, rows, first, last, reason);
    }

    private boolean isEmpty(String symbol) {
        Coverage.Holding holding = table.of(symbol);
        boolean held = !holding.empty()
                || !holding.elsewhere().isEmpty()
                || table.aliasesOf(symbol).stream()
                        .anyMatch(alias -> !table.of(alias).empty())
                || kept.contains(symbol)
                || (holding.held().isEmpty() && !table.of(Coverage.ALL).empty());
        return !held && !found.tallies().containsKey(symbol) && !found.refused().containsKey(symbol);
    }

    private @Nullable String elsewhere(String symbol) {
        List<String> keepers = table.of(symbol).keepersIn(asked().range());
        return keepers.isEmpty() ? null : "Its company's other rows are under " + String.join(" and ", keepers);
    }

    private @Nullable String loss(String symbol) {
        return kept.contains(symbol) ? "Alpaca now has fewer rows than the table, whose own were kept" : null;
    }

    List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        if (readUntil < asked().range().end()) {
            warnings.add(new Warning(
                    WarningCode.END_MOVED,
                    "end was moved back from "
                            + asked().dataset().timeText(asked().range().end()) + " to "
                            + asked().dataset().timeText(readUntil) + ", the latest time that could be read"
                            + (readUntil < asked().range().start() ? ", which is before start" : "")
                            + ". Alpaca's free plan holds back the last 15 minutes of SIP and option data."));
        }
        warnings.addAll(ofSymbols());
        if (found.malformed() > 0) {
            warnings.add(new Warning(
                    WarningCode.MALFORMED_RECORDS,
                    found.malformed() + (found.malformed() == 1 ? " malformed record was " : " malformed records were ")
                            + (asked().readMode() == ReadMode.PERMISSIVE
                                    ? "kept, with _corrupt_record set"
                                    : "left out")
                            + ". See the file " + Manifest.REJECTS + "."));
        }
        if (!found.inOrder() && asked().dataset().shape() == Shape.SERIES) {
            warnings.add(new Warning(
                    WarningCode.ROWS_REORDERED,
                    "Alpaca did not send the rows by symbol and time. All were kept, and sorted."));
        }
        if (!kept.isEmpty()) {
            warnings.add(
                    new Warning(
                            WarningCode.HISTORY_KEPT,
                            "On some days, Alpaca now has fewer rows than the table of " + some(kept)
                                    + ". The table's were kept, and its doubts route lists the days. To take Alpaca's as they are, use output.mode overwrite."));
        }
        warnings.addAll(anomalies.warnings(extraction.output().table() != null));
        return warnings;
    }

    private List<Warning> ofSymbols() {
        List<Warning> warnings = new ArrayList<>(extraction.ofSpelling());
        Members members = extraction.members();
        Set<String> refused = new TreeSet<>(found.refused().keySet());
        refused.addAll(members == null ? List.of() : members.refused());
        if (!refused.isEmpty()) {
            warnings.add(new Warning(WarningCode.SYMBOLS_REJECTED, refusals(refused)));
        }
        // In a universe, a symbol without rows is no mistake, and a new name is followed.
        List<String> empty = members == null
                ? asked().symbols().stream().filter(this::isEmpty).toList()
                : List.of();
        if (!empty.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.SYMBOLS_EMPTY, "Alpaca has no rows in this range for " + withRemedy(empty)));
        } else if (members != null && !members.barren().isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.SYMBOLS_EMPTY, "Alpaca lists no such contract of " + some(members.barren()) + "."));
        }
        List<String> moved = members == null
                ? asked().symbols().stream()
                        .filter(symbol -> elsewhere(symbol) != null)
                        .toList()
                : List.of();
        if (!moved.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.SYMBOL_RENAMED,
                    "The table has some rows of " + some(moved)
                            + " under another name of the company. Its coverage route says which."));
        }
        return warnings;
    }

    private String refusals(Set<String> refused) {
        Set<String> unsent = Sets.filter(
                refused, symbol -> Symbols.refusal(asked().dataset(), symbol).isPresent());
        Set<String> sent = Sets.difference(refused, unsent);
        return ((sent.isEmpty() ? "" : "Alpaca refused " + withRemedy(sent))
                        + (unsent.isEmpty()
                                ? ""
                                : " These were not sent, since Alpaca would refuse them: " + withRemedy(unsent)))
                .strip();
    }

    private String withRemedy(Collection<String> symbols) {
        return some(symbols) + "."
                + symbols.stream()
                        .flatMap(symbol -> Symbols.ofAnotherClass(asked().dataset(), symbol).stream())
                        .findFirst()
                        .map(remedy -> " " + remedy + ".")
                        .orElse("");
    }
}
