package io.tickyard.storage.tables.coverage;

import io.tickyard.market.Ranges;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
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
     * @param securities whose rows they are; a range in which none was found belongs to none
     */
    public record Holding(
            Ranges complete,
            Ranges unsettled,
            boolean empty,
            @Nullable String basis,
            List<HeldSecurity> securities) {
        public static final Holding NOTHING = new Holding(Ranges.NONE, Ranges.NONE, true, null, List.of());

        /** Stored coverage may lack the securities. Its rows are then those of one, whose {@code asof} is to be guessed. */
        public Holding {
            if (securities == null) {
                securities = empty
                        ? List.of()
                        : List.of(new HeldSecurity("", complete.plus(unsettled), Long.MAX_VALUE, true));
            }
        }

        public Ranges held() {
            return complete.plus(unsettled);
        }

        /** This holding once {@code later} has taken the place of the ranges that it holds. */
        Holding replacedBy(Holding later) {
            Ranges replaced = later.held();
            Ranges retold = later.securities.stream().map(HeldSecurity::ranges).reduce(replaced, Ranges::plus);
            return new Holding(
                    complete.minus(replaced).plus(later.complete),
                    unsettled.minus(replaced).plus(later.unsettled),
                    empty && later.empty,
                    later.basis,
                    HeldSecurity.joined(Stream.concat(
                            securities.stream().map(security -> security.without(retold)), later.securities.stream())));
        }

        public Holding of(List<HeldSecurity> others) {
            return new Holding(complete, unsettled, empty, basis, others);
        }

        /** This holding with these ranges to be fetched again. */
        public Holding unsettling(Ranges doubtful) {
            Ranges sure = complete.minus(doubtful);
            return new Holding(sure, held().minus(sure), empty, basis, securities);
        }

        /** This holding less some ranges. What is in those is on another price basis, so none is known. */
        public Holding without(Ranges left) {
            return new Holding(
                    complete.minus(left),
                    unsettled.minus(left),
                    empty,
                    null,
                    HeldSecurity.joined(securities.stream().map(security -> security.without(left))));
        }

        /** This holding once rows of unknown origin have come into these ranges. */
        Holding doubting(Ranges doubtful) {
            return unsettling(doubtful).without(Ranges.NONE);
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
    public Map<String, Ranges> held() {
        Map<String, Ranges> held = new HashMap<>();
        symbols.forEach((symbol, holding) -> held.put(symbol, holding.held()));
        return held;
    }

    public Coverage replacedBy(Coverage later) {
        SortedMap<String, Holding> merged = new TreeMap<>(symbols);
        later.symbols.forEach((symbol, holding) -> merged.put(symbol, of(symbol).replacedBy(holding)));
        return new Coverage(merged);
    }

    Coverage map(UnaryOperator<Holding> change) {
        SortedMap<String, Holding> changed = new TreeMap<>(symbols);
        changed.replaceAll((symbol, holding) -> change.apply(holding));
        return new Coverage(changed);
    }

    /** Vouches for nothing, but still knows whose rows the table has. */
    Coverage ended() {
        Coverage ended = map(holding -> Holding.NOTHING.of(holding.securities));
        ended.symbols.values().removeIf(Holding.NOTHING::equals);
        return ended;
    }

    /** No longer vouches for these ranges of the chosen symbols. */
    public Coverage doubting(Predicate<String> chosen, Ranges doubtful) {
        SortedMap<String, Holding> doubted = new TreeMap<>(symbols);
        doubted.replaceAll((symbol, holding) -> chosen.test(symbol) ? holding.doubting(doubtful) : holding);
        return new Coverage(doubted);
    }
}
