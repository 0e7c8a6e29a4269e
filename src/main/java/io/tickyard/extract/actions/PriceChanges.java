package io.tickyard.extract.actions;

import io.tickyard.market.Aliases;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What has moved the prices of some stocks, under all of their names. */
public final class PriceChanges {
    private final PriceBases bases;
    private final long since;

    private PriceChanges(PriceBases bases, long since) {
        this.bases = bases;
        this.since = since;
    }

    /** Asks Alpaca for those of a query's stocks, from its start on. */
    public static PriceChanges read(AlpacaLookups alpaca, Query stocks, Coverage table) throws InterruptedException {
        long since = stocks.range().start();
        return new PriceChanges(
                PriceBases.read(alpaca, stocks.with(Parameter.ADJUSTMENT, "all"), since, table, null), since);
    }

    /** Those of every security that has had a ticker. One that is listed under several ids comes once. */
    public List<PriceChange> ofAnyHolder(String symbol) {
        Set<List<Object>> effects = new HashSet<>();
        return bases.actionsOf(symbol, since)
                .map(PriceChange::of)
                .filter(change -> effects.add(change.effect()))
                .toList();
    }

    /**
     * Those that are listed under the names of the security that had a ticker on a day, oldest first. Where a ticker was
     * freed without a rename, those of its other holders are among them.
     */
    public List<PriceChange> ofHolder(String symbol, LocalDate day) {
        return bases.actionsOf(symbol, since)
                .filter(action -> Stream.of(action.date(), action.date().minusDays(1))
                        .anyMatch(date -> action.symbol().equals(nameOn(date, Aliases.ticker(symbol), day))))
                .map(PriceChange::of)
                .sorted(Comparator.comparing(PriceChange::date).thenComparing(PriceChange::toString))
                .toList();
    }

    private String nameOn(LocalDate date, String ticker, LocalDate known) {
        if (!date.isAfter(known)) {
            return bases.history().nameOn(date, ticker, known);
        }
        return bases.history().from(new ActionHistory.Name(ticker, known.plusDays(1), date)).stream()
                .findFirst()
                .map(rename -> nameOn(date, rename.to(), rename.date()))
                .orElse(ticker);
    }

    /** The first day between two, on which a ticker was given up and after which no rename gave it to another. */
    public Optional<LocalDate> givenUp(String symbol, LocalDate after, LocalDate until) {
        ActionHistory history = bases.history();
        return history.from(new ActionHistory.Name(Aliases.ticker(symbol), after.plusDays(1), until)).stream()
                .map(ActionHistory.Rename::date)
                .filter(left -> history.to(new ActionHistory.Name(Aliases.ticker(symbol), left, until))
                        .isEmpty())
                .findFirst();
    }

    /** False if Alpaca refused a ticker, or sent a malformed action of it. */
    public boolean areWhole(String symbol) {
        return bases.history().isWhole(new ActionHistory.Name(Aliases.ticker(symbol), LocalDate.MIN, LocalDate.MAX));
    }
}
