package io.tickyard.storage.sorting;

import com.google.common.collect.Maps;
import io.tickyard.market.Ranges;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.StoredGroup;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which rows are wanted: some ranges of each symbol, within some bounds. A tick counts by its exact instant. */
public final class Selection implements Serializable {
    public static final Selection ALL = new Selection(sorted(Map.of()), Ranges.ALL, Bounds.ALL);

    private static final long serialVersionUID = 1;

    @SuppressWarnings("serial") // A TreeMap.
    private final NavigableMap<@Nullable String, Ranges> named;

    private final Ranges others;
    private final Bounds bounds;

    private Selection(NavigableMap<@Nullable String, Ranges> named, Ranges others, Bounds bounds) {
        this.named = named;
        this.others = others;
        this.bounds = bounds;
    }

    public static Selection of(Map<String, Ranges> ranges) {
        return new Selection(sorted(ranges), Ranges.NONE, Bounds.ALL);
    }

    /** The same ranges of every symbol. */
    public static Selection during(Ranges ranges) {
        return new Selection(sorted(Map.of()), ranges, Bounds.ALL);
    }

    public static Selection allBut(Map<String, Ranges> ranges) {
        return new Selection(sorted(Maps.transformValues(ranges, Ranges.ALL::minus)), Ranges.ALL, Bounds.ALL);
    }

    private static NavigableMap<@Nullable String, Ranges> sorted(Map<String, Ranges> ranges) {
        TreeMap<@Nullable String, Ranges> sorted =
                new TreeMap<>((Comparator<@Nullable String> & Serializable) SeriesKey::compareSymbols);
        sorted.putAll(ranges);
        return sorted;
    }

    public Selection within(Bounds limits) {
        return new Selection(named, others, bounds.within(limits));
    }

    /** In order; empty if any symbol may be wanted. */
    public Optional<List<String>> symbols() {
        return others.isEmpty() ? Optional.of(new ArrayList<>(named.keySet())) : Optional.empty();
    }

    /** The instants at which any symbol may be wanted. */
    public Ranges times() {
        return bounds.isEmpty()
                ? Ranges.NONE
                : new Ranges(Stream.concat(named.values().stream(), Stream.of(others))
                                .flatMap(ranges -> ranges.list().stream())
                                .toList())
                        .within(Ranges.of(bounds.span()));
    }

    /** The bounds of the wanted rows among some; empty if there can be none. */
    public Optional<Bounds> narrow(Bounds rows) {
        Bounds both = rows.within(bounds);
        if (both.isEmpty()) {
            return Optional.empty();
        }
        if (mayHoldOthers(both) && others.touches(both.span())) {
            return Optional.of(both);
        }
        NavigableMap<@Nullable String, Ranges> among = among(both);
        return firstWanted(among, both)
                .flatMap(first -> firstWanted(among.descendingMap(), both).map(last -> both.withSymbols(first, last)));
    }

    private static Optional<String> firstWanted(Map<@Nullable String, Ranges> symbols, Bounds rows) {
        for (Map.Entry<@Nullable String, Ranges> symbol : symbols.entrySet()) {
            if (symbol.getValue().touches(rows.span())) {
                return Optional.ofNullable(symbol.getKey());
            }
        }
        return Optional.empty();
    }

    private boolean takesAll(Bounds rows) {
        return rows.within(bounds).equals(rows)
                && (!mayHoldOthers(rows) || others.covers(rows.span()))
                && among(rows).values().stream().allMatch(ranges -> ranges.covers(rows.span()));
    }

    private NavigableMap<@Nullable String, Ranges> among(Bounds rows) {
        return named.subMap(rows.firstSymbol(), true, rows.lastSymbol(), true);
    }

    private boolean mayHoldOthers(Bounds rows) {
        return !Objects.equals(rows.firstSymbol(), rows.lastSymbol()) || !named.containsKey(rows.firstSymbol());
    }

    /** The wanted rows of a batch, which need be in no order. */
    public BitSet in(Batch rows) {
        KeyColumns keys = new KeyColumns(rows);
        BitSet wanted = new BitSet();
        for (int from = 0, to; from < rows.rows(); from = to) {
            to = keys.endOfSymbol(from, rows.rows());
            String symbol = keys.symbol(from);
            Ranges ranges = bounds.has(symbol) ? named.getOrDefault(symbol, others) : Ranges.NONE;
            for (int row = from; row < to && !ranges.isEmpty(); row++) {
                long time = keys.time(row);
                if (time >= bounds.firstTime() && time <= bounds.lastTime() && ranges.contains(keys.instant(row))) {
                    wanted.set(row);
                }
            }
        }
        return wanted;
    }

    /** The wanted rows of a source. Its row groups are not decoded where their statistics say enough. */
    public Batches from(Batches source) {
        return new Batches() {
            /** How many of the next rows are known to be wanted. */
            private int known;

            @Override
            public @Nullable StoredGroup nextGroup() throws IOException {
                for (StoredGroup group = source.nextGroup(); group != null; group = source.nextGroup()) {
                    Bounds rows = Bounds.of(group);
                    if (narrow(rows).isPresent()) {
                        known = takesAll(rows) ? group.rows() : 0;
                        return known > 0 ? group : null;
                    }
                    skipGroup();
                }
                return null;
            }

            @Override
            public void skipGroup() throws IOException {
                known = 0;
                source.skipGroup();
            }

            @Override
            public @Nullable Batch next() throws IOException {
                while (true) {
                    nextGroup();
                    Batch batch = source.next();
                    if (batch == null) {
                        return null;
                    }
                    Batch wanted = known > 0 ? batch : batch.select(in(batch));
                    known = Math.max(0, known - batch.rows());
                    if (wanted.rows() > 0) {
                        return wanted;
                    }
                }
            }

            @Override
            public void close() throws IOException {
                source.close();
            }
        };
    }
}
