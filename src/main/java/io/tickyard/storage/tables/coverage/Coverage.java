package io.tickyard.storage.tables.coverage;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a table is known to hold of each symbol. It may say too little, which costs a fetch, but never too much.
 *
 * @param symbols {@link #ALL} stands for events that were fetched without naming symbols
 */
public record Coverage(SortedMap<String, Holding> symbols) {
    public static final String ALL = "*";
    public static final Coverage NONE = new Coverage(Collections.<String, Holding>emptySortedMap());

    /**
     * One symbol's share.
     *
     * @param complete where the table has each of Alpaca's rows once, if only because there are none
     * @param unsettled where it has rows that a sync must fetch again
     * @param empty whether no row has ever been found
     * @param basis for adjusted bars, a digest of the corporate actions behind their prices; null if unknown
     * @param securities whose rows they are; a range in which none was found belongs to none
     * @param elsewhere by another symbol, the ranges whose rows a sync has found under that. None of them is held
     * @param doubts what is known to be wrong or unsure in its ranges
     */
    public record Holding(
            Ranges complete,
            Ranges unsettled,
            boolean empty,
            @Nullable String basis,
            List<HeldSecurity> securities,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Ranges> elsewhere,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Doubt> doubts) {

        public static final Holding NOTHING =
                new Holding(Ranges.NONE, Ranges.NONE, true, null, List.of(), Map.of(), List.of());

        /** Stored coverage may lack the securities. Its rows are then those of one, whose {@code asof} is to be guessed. */
        public Holding {
            elsewhere = Objects.requireNonNullElse(elsewhere, Map.of());
            doubts = Objects.requireNonNullElse(doubts, List.of());
            if (securities == null) {
                securities = empty
                        ? List.of()
                        : List.of(new HeldSecurity("", complete.plus(unsettled), Long.MAX_VALUE, true));
            }
        }

        public Ranges held() {
            return complete.plus(unsettled);
        }

        /** All that is some security's. */
        public Ranges attributed() {
            return securities.stream().map(HeldSecurity::ranges).reduce(Ranges.NONE, Ranges::plus);
        }

        /** Its securities, with a guessed {@code asof} settled by a request's own: whoever sets one date has set it before. */
        public List<HeldSecurity> securitiesFor(Query query) {
            return securities.stream().noneMatch(HeldSecurity::guessed)
                    ? securities
                    : HeldSecurity.joined(query.asof().stream()
                            .flatMap(asof -> securities.stream().map(security -> security.seenFrom(asof))));
        }

        /** What is complete, less the doubts that it is time to ask about again. */
        public Ranges settled(long now) {
            return complete.minus(doubted(doubt -> doubt.dueAt(now)));
        }

        /** All that is {@link #elsewhere}. */
        public Ranges ceded() {
            return elsewhere.values().stream().reduce(Ranges.NONE, Ranges::plus);
        }

        /** What it answers for, under this ticker or another. That is nothing while it has rows that it does not vouch for. */
        public Ranges known() {
            return held().isEmpty() && !securities.isEmpty() ? Ranges.NONE : held().plus(ceded());
        }

        /** The other tickers under which rows of this range are. */
        public List<String> keepersIn(TimeRange range) {
            return elsewhere.keySet().stream()
                    .filter(ticker ->
                            elsewhere.getOrDefault(ticker, Ranges.NONE).touches(range))
                    .sorted()
                    .toList();
        }

        /** This holding once these ranges are left to other tickers. */
        Holding ceding(Map<String, Ranges> more) {
            if (more.isEmpty()) {
                return this;
            }
            Map<String, Ranges> all = new TreeMap<>(elsewhere);
            more.forEach((ticker, ranges) -> all.merge(ticker, ranges, Ranges::plus));
            Ranges left = more.values().stream().reduce(Ranges.NONE, Ranges::plus);
            return new Holding(
                    complete.minus(left), unsettled.minus(left), empty, basis, securities, all, doubtsOutside(left));
        }

        /** This holding once {@code later} has taken the place of the ranges that it holds. */
        Holding replacedBy(Holding later) {
            Ranges replaced = later.held();
            Ranges retold = replaced.plus(later.attributed());
            Map<String, Ranges> still =
                    new TreeMap<>(Maps.transformValues(elsewhere, ranges -> ranges.minus(replaced)));
            still.values().removeIf(Ranges::isEmpty);
            return new Holding(
                            complete.minus(replaced).plus(later.complete),
                            unsettled.minus(replaced).plus(later.unsettled),
                            empty && later.empty,
                            replaced.isEmpty() ? basis : later.basis,
                            HeldSecurity.joined(Stream.concat(
                                    securities.stream().map(security -> security.without(retold)),
                                    later.securities.stream())),
                            still,
                            doubtsOutside(replaced))
                    .doubting(later.doubts)
                    .ceding(later.elsewhere);
        }

        /** Where it has doubts of this kind. */
        public Ranges doubted(Predicate<Doubt> kind) {
            return doubts.stream().filter(kind).map(Doubt::ranges).reduce(Ranges.NONE, Ranges::plus);
        }

        private List<Doubt> doubtsOutside(Ranges cleared) {
            return doubts.isEmpty()
                    ? doubts
                    : Doubt.joined(
                            doubts.stream().map(doubt -> doubt.in(doubt.ranges().minus(cleared))));
        }

        public Holding doubting(List<Doubt> more) {
            return more.isEmpty() ? this : with(Doubt.joined(Stream.concat(doubts.stream(), more.stream())));
        }

        private Holding with(List<Doubt> others) {
            return new Holding(complete, unsettled, empty, basis, securities, elsewhere, others);
        }

        public Holding of(List<HeldSecurity> others) {
            return new Holding(complete, unsettled, empty, basis, others, elsewhere, doubts);
        }

        public Holding on(@Nullable String otherBasis) {
            return new Holding(complete, unsettled, empty, otherBasis, securities, elsewhere, doubts);
        }

        public Holding withRows() {
            return new Holding(complete, unsettled, false, basis, securities, elsewhere, doubts);
        }

        /** This holding with these ranges to be fetched again. */
        public Holding unsettling(Ranges doubtful) {
            Ranges sure = complete.minus(doubtful);
            return new Holding(sure, held().minus(sure), empty, basis, securities, elsewhere, doubts);
        }
    }

    public Holding of(String symbol) {
        return symbols.getOrDefault(symbol, Holding.NOTHING);
    }

    /** Where nothing need be fetched for a symbol. */
    public Ranges complete(String symbol) {
        return of(symbol).complete.plus(of(ALL).complete);
    }

    /** The same less the doubts that it is time to ask about again. */
    public Ranges settled(String symbol, long now) {
        return complete(symbol).minus(of(symbol).doubted(doubt -> doubt.dueAt(now)));
    }

    /**
     * By symbol, what readers of a range are to hear of. The doubts' ranges are not cut to it.
     *
     * @param named none for all
     */
    public SortedMap<String, List<Doubt>> doubts(Collection<String> named, Ranges read) {
        SortedMap<String, List<Doubt>> found = new TreeMap<>();
        for (String symbol : named.isEmpty() ? symbols.keySet() : Iterables.concat(named, List.of(ALL))) {
            List<Doubt> all = of(symbol).doubts;
            List<Doubt> told = all.isEmpty()
                    ? all
                    : Doubt.joined(all.stream()
                            .filter(Doubt::stands)
                            .map(doubt -> doubt.in(new Ranges(doubt.ranges().list().stream()
                                    .filter(read::touches)
                                    .toList()))));
            if (!told.isEmpty()) {
                found.put(symbol, told);
            }
        }
        return found;
    }

    /** Those under which it has other holders of a ticker. */
    public Set<String> aliasesOf(String ticker) {
        return symbols.subMap(ticker + "-", ticker + ".").keySet();
    }

    /** The same once each of these symbols has left some ranges to other tickers. */
    public Coverage ceding(Map<String, Map<String, Ranges>> ceded) {
        if (ceded.isEmpty()) {
            return this;
        }
        SortedMap<String, Holding> changed = new TreeMap<>(symbols);
        ceded.forEach((symbol, ranges) -> changed.put(symbol, of(symbol).ceding(ranges)));
        return new Coverage(changed);
    }

    /** Gives equal holdings one instance. The contracts of an expiry are alike, and there can be a million. */
    public static UnaryOperator<Holding> sharing() {
        Map<Holding, Holding> seen = new HashMap<>();
        return holding -> seen.computeIfAbsent(holding, first -> first);
    }

    /** Every range that is held, by symbol. */
    public Map<String, Ranges> held() {
        Map<String, Ranges> held = new HashMap<>();
        IdentityHashMap<Holding, Ranges> shared = new IdentityHashMap<>();
        symbols.forEach((symbol, holding) -> held.put(symbol, shared.computeIfAbsent(holding, Holding::held)));
        return held;
    }

    public Coverage replacedBy(Coverage later) {
        SortedMap<String, Holding> merged = new TreeMap<>(symbols);
        UnaryOperator<Holding> shared = sharing();
        Ranges ofAll = later.of(ALL).held();
        if (!ofAll.isEmpty()) {
            merged.replaceAll((symbol, holding) -> holding.with(holding.doubtsOutside(ofAll)));
        }
        later.symbols.forEach((symbol, holding) -> merged.put(
                symbol,
                shared.apply(merged.getOrDefault(symbol, Holding.NOTHING).replacedBy(holding))));
        return new Coverage(merged);
    }

    Coverage map(UnaryOperator<Holding> change) {
        SortedMap<String, Holding> changed = new TreeMap<>(symbols);
        Map<Holding, Holding> results = new HashMap<>();
        changed.replaceAll((symbol, holding) -> results.computeIfAbsent(holding, change));
        return new Coverage(changed);
    }

    /** Vouches for nothing, but still knows whose rows the table has, under which tickers, and its doubts. */
    Coverage ended() {
        Coverage ended = map(holding ->
                Holding.NOTHING.of(holding.securities).with(holding.doubts).ceding(holding.elsewhere));
        ended.symbols.values().removeIf(Holding.NOTHING::equals);
        return ended;
    }

    /** No longer vouches for these ranges of the chosen symbols, nor for their price basis. */
    public Coverage unsettling(Predicate<String> chosen, Ranges doubtful) {
        return changing((symbol, holding) ->
                chosen.test(symbol) ? holding.unsettling(doubtful).on(null) : holding);
    }

    public Coverage changing(BiFunction<String, Holding, Holding> change) {
        SortedMap<String, Holding> changed = new TreeMap<>(symbols);
        changed.replaceAll(change);
        return new Coverage(changed);
    }
}
