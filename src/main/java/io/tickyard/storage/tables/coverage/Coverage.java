package io.tickyard.tables;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a table is known to hold of each symbol. It may say too little, which costs a fetch, but never too much.
 *
 * @param symbols {@link #ALL} stands for corporate actions that were fetched without naming symbols
 */
public record Coverage(SortedMap<String, Holding> symbols) {
    public static final String ALL = "*";
    public static final Coverage NONE = new Coverage(Collections.emptySortedMap());

    /**
     * One symbol's share.
     *
     * @param complete where the table has each of Alpaca's rows once, if only because there are none
     * @param unsettled where it has rows that a sync must fetch again
     * @param empty whether no row has ever been found
     * @param basis for adjusted bars, a digest of the corporate actions behind their prices; null if unknown
     */
    public record Holding(
            Ranges complete,
            Ranges unsettled,
            boolean empty,
            @Nullable String basis) {
        public static final Holding NOTHING = new Holding(Ranges.NONE, Ranges.NONE, true, null);

        public Ranges held() {
            return complete.plus(unsettled);
        }

        /** This holding once {@code later} has taken the place of the ranges that it holds. */
        Holding replacedBy(Holding later) {
            Ranges replaced = later.held();
            return new Holding(
                    complete.minus(replaced).plus(later.complete),
                    unsettled.minus(replaced).plus(later.unsettled),
                    empty && later.empty,
                    later.basis);
        }

        /** This holding once rows of unknown origin have come into these ranges. */
        Holding doubting(Ranges doubtful) {
            Ranges sure = complete.minus(doubtful);
            return new Holding(sure, held().minus(sure), empty, null);
        }
    }

    public Holding of(String symbol) {
        return symbols.getOrDefault(symbol, Holding.NOTHING);
    }

    /** Where nothing need be fetched for a symbol. */
    public Ranges complete(String symbol) {
        return of(symbol).complete.plus(of(ALL).complete);
    }

    /** Every range that is held, by symbol. */
    Map<String, Ranges> held() {
        Map<String, Ranges> held = new HashMap<>();
        symbols.forEach((symbol, holding) -> held.put(symbol, holding.held()));
        return held;
    }

    Coverage replacedBy(Coverage later) {
        SortedMap<String, Holding> merged = new TreeMap<>(symbols);
        later.symbols.forEach((symbol, holding) -> merged.put(symbol, of(symbol).replacedBy(holding)));
        return new Coverage(merged);
    }

    /** No longer vouches for these ranges of the chosen symbols. */
    Coverage doubting(Predicate<String> chosen, Ranges doubtful) {
        SortedMap<String, Holding> doubted = new TreeMap<>(symbols);
        doubted.replaceAll((symbol, holding) -> chosen.test(symbol) ? holding.doubting(doubtful) : holding);
        return new Coverage(doubted);
    }
}
