package io.tickyard.audit.rules;

import com.google.common.collect.Maps;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.sorting.Selection;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * The times to audit.
 *
 * @param named by symbol
 * @param others of every symbol that is not named
 */
public record AuditScope(Map<String, Ranges> named, Ranges others) implements Serializable {
    public Ranges of(String symbol) {
        return named.getOrDefault(symbol, others);
    }

    public boolean has(Finding finding) {
        return of(finding.symbol()).touches(finding.times());
    }

    public AuditScope only(Set<String> symbols) {
        return new AuditScope(symbols.stream().collect(Collectors.toMap(symbol -> symbol, this::of)), Ranges.NONE);
    }

    /** With the days on both sides, by which those within are judged. */
    public AuditScope withNeighbours(AuditedRows subject) {
        TradingDays days = subject.days();
        long margin = TimeRange.DAY * (days.isDaily() ? 30 : subject.bars() ? 10 : 5);
        Map<Ranges, Ranges> shared = new HashMap<>();
        UnaryOperator<Ranges> widen = ranges -> shared.computeIfAbsent(
                ranges,
                first -> new Ranges(ranges.list().stream()
                        .map(range -> new TimeRange(
                                TradingDays.isDated(range.start())
                                        ? days.at(range.start() - margin)
                                                .range()
                                                .start()
                                        : range.start(),
                                TradingDays.isDated(range.end())
                                        ? days.at(range.end() + margin).range().end()
                                        : range.end()))
                        .toList()));
        return new AuditScope(new HashMap<>(Maps.transformValues(named, widen::apply)), widen.apply(others));
    }

    public Selection selection() {
        return others.isEmpty() ? Selection.of(named) : Selection.during(others);
    }
}
