package io.tickyard.securities;

import com.google.common.collect.Sets;
import io.tickyard.alpaca.SymbolTally;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.Doubt;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes what a placement has decided into the coverage of a commit. */
public final class Attribution {
    private final Placement placement;
    private final UnreachablePasts pasts;
    private final TableHoldings holdings;
    private final Coverage table;
    private final TradingDays rows;
    private final long today;

    Attribution(
            Placement placement,
            UnreachablePasts pasts,
            TableHoldings holdings,
            Coverage table,
            TradingDays rows,
            long today) {
        this.placement = placement;
        this.pasts = pasts;
        this.holdings = holdings;
        this.table = table;
        this.rows = rows;
        this.today = today;
    }

    /** What was fetched, with the securities of its rows. A range without rows that is no security's stays nobody's. */
    public Coverage attribute(Coverage fetched, Map<String, SymbolTally> tallies) {
        return fetched.changing((symbol, holding) -> holding.of(securities(symbol, holding.held(), tallies.get(symbol)))
                .doubting(Doubt.joined(pasts.of(symbol).stream()
                        .map(code -> Doubt.seen(
                                code,
                                placement.wanted(symbol).minus(EpochDays.after(rows, today - 1)),
                                Doubt.State.OPEN,
                                rows.named(today).start() + TimeRange.DAY / 2)))));
    }

    private List<HeldSecurity> securities(String symbol, Ranges fetched, @Nullable SymbolTally tally) {
        Coverage.Holding before = table.of(symbol);
        Ranges found = tally == null || !tally.hasTimes()
                ? Ranges.NONE
                : Ranges.of(new TimeRange(tally.first(), tally.last()));
        Ranges withRows = fetched.within(holdings.times(EpochDays.of(rows, found, today)));
        Ranges kept = before.attributed().minus(placement.repeated(symbol));
        return HeldSecurity.joined(holdings.under(symbol).stream().map(stretch -> {
            Ranges own = stretch.times().within(kept.plus(stretch.id() == null ? withRows : fetched));
            LongStream lastRows = Stream.concat(
                            before.securities().stream()
                                    .map(held -> held.ranges()
                                            .minus(Ranges.from(Math.min(held.lastRow(), Long.MAX_VALUE - 1) + 1))),
                            Stream.of(found.within(fetched)))
                    .flatMap(some -> some.within(own).span().stream())
                    .mapToLong(TimeRange::end);
            return new HeldSecurity(
                    stretch.asof(),
                    own,
                    lastRows.max().orElse(own.span().map(TimeRange::start).orElse(0L)),
                    false);
        }));
    }

    /** The same claim with all else that has been learned: what is under other symbols, and whose the other rows are. */
    public Coverage complete(Coverage claim) {
        SortedMap<String, Coverage.Holding> symbols = new TreeMap<>(claim.symbols());
        placement.moved().forEach((symbol, keepers) -> {
            Coverage.Holding before = table.of(symbol);
            Coverage.Holding own = symbols.getOrDefault(symbol, Coverage.Holding.NOTHING.on(before.basis()));
            // A range that is claimed loses its rows, and one that is ceded is then no longer held.
            Ranges cleared = keepers.values().stream()
                    .reduce(Ranges.NONE, Ranges::plus)
                    .within(placement.repeated(symbol).plus(before.unsettled()));
            symbols.put(
                    symbol,
                    new Coverage.Holding(
                            own.complete().plus(cleared),
                            own.unsettled(),
                            own.empty(),
                            own.basis(),
                            own.securities(),
                            keepers,
                            own.doubts()));
        });
        for (String symbol : symbols.isEmpty()
                ? Set.<String>of()
                : Sets.intersection(holdings.symbols(), table.symbols().keySet())) {
            if (!claim.symbols().containsKey(symbol)) {
                symbols.put(
                        symbol,
                        symbols.getOrDefault(symbol, Coverage.Holding.NOTHING)
                                .of(securities(symbol, Ranges.NONE, null)));
            }
        }
        return new Coverage(symbols);
    }
}
