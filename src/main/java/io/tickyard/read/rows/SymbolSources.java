package io.tickyard.read.rows;

import com.google.common.collect.Maps;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Factor;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.securities.Placement;
import io.tickyard.securities.Securities;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.series.Adjusting;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.Doubt;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;

/**
 * Which stored rows answer for the symbols of a read, and whose they are.
 *
 * @param sources by symbol and stored symbol, the times to read; empty where rows go by their stored symbols
 * @param ids by stored symbol and the first time of each, the securities; empty unless {@link #ID} is wanted
 * @param coverage the table's, under the read's symbols
 */
record SymbolSources(
        Map<String, Map<String, Ranges>> sources,
        Map<String, NavigableMap<Long, String>> ids,
        Coverage coverage,
        List<Warning> warnings) {
    static final ColumnSpec ID = new ColumnSpec("security_id", ValueType.TEXT);

    static SymbolSources asStored(Coverage table) {
        return new SymbolSources(Map.of(), Map.of(), table, List.of());
    }

    /** Those of rows that go by their stored symbols, which a placement explains. */
    static SymbolSources asStored(Coverage table, Read read, Securities.Found found, Collection<String> symbols) {
        Placement placement = found.placement();
        // Rows that the list has yet to explain are of as many securities as the table says.
        List<String> reused = symbols.stream()
                .filter(symbol -> table.of(symbol).securities().size() > 1)
                .filter(symbol -> placement.idsOf(symbol).isEmpty()
                        ? table.of(symbol).securities().stream()
                                        .filter(held -> !held.isOfTheTicker()
                                                && held.ranges().touches(read.range()))
                                        .count()
                                > 1
                        : placement.holdersOf(symbol, read.times()).size() > 1)
                .toList();
        return new SymbolSources(
                Map.of(),
                read.hasIds() ? Maps.toMap(symbols, placement::idsOf) : Map.of(),
                table,
                warnings(found, reused));
    }

    /** Those of the securities that the symbols mean. Beyond the placement's range, such as in a stream's latest rows, they are as stored. */
    static SymbolSources of(Coverage table, Read read, Securities.Found found) {
        Placement placement = found.placement();
        Ranges placed = Ranges.of(placement.query().range());
        Map<String, Map<String, Ranges>> sources = new TreeMap<>();
        SortedMap<String, Coverage.Holding> known = new TreeMap<>();
        List<String> reused = new ArrayList<>();
        for (String symbol : read.symbols()) {
            Map<String, Ranges> stored = new TreeMap<>(Maps.transformEntries(
                    placement.sourcesOf(symbol),
                    (source, times) -> source.equals(symbol)
                            ? times
                            : times.within(table.of(source)
                                    .held()
                                    .plus(table.of(source).attributed()))));
            if (stored.entrySet().stream()
                            .flatMap(source -> placement.holdersOf(source.getKey(), source.getValue()).stream())
                            .distinct()
                            .count()
                    > 1) {
                reused.add(symbol);
            }
            boolean empty =
                    stored.keySet().stream().allMatch(source -> table.of(source).empty());
            known.put(
                    symbol,
                    new Coverage.Holding(
                            placed.minus(placement.unheld(symbol)),
                            Ranges.NONE,
                            empty,
                            null,
                            List.of(),
                            Map.of(),
                            List.of()));
            stored.merge(symbol, read.times().minus(placed), Ranges::plus);
            stored.values().removeIf(Ranges::isEmpty);
            sources.put(symbol, stored);
        }
        SymbolSources names = new SymbolSources(sources, Map.of(), new Coverage(known), warnings(found, reused));
        return read.hasIds()
                ? new SymbolSources(
                        sources, Maps.toMap(names.stored(read), placement::idsOf), names.coverage, names.warnings)
                : names;
    }

    private static List<Warning> warnings(Securities.Found found, List<String> reused) {
        Stream<Warning> ofReuse = Stream.of(reused)
                .filter(some -> !some.isEmpty())
                .map(
                        some -> new Warning(
                                WarningCode.SYMBOL_REUSED,
                                "The rows of " + Warning.some(some)
                                        + " are of more than one security. The column security_id tells them apart, and asof picks one."));
        return Stream.concat(found.warnings().stream(), ofReuse).toList();
    }

    /** By stored symbol, the times that are read. */
    Map<String, Ranges> times(Read read) {
        Map<String, Ranges> all =
                new TreeMap<>(Maps.toMap(read.symbols(), symbol -> sources.isEmpty() ? read.times() : Ranges.NONE));
        sources.values().forEach(stored -> stored.forEach((symbol, times) -> all.merge(symbol, times, Ranges::plus)));
        return all;
    }

    /** By stored symbol, the doubts of the rows that are read. */
    Map<String, List<Doubt>> doubts(Coverage table, Read read) {
        Map<String, List<Doubt>> doubts = new TreeMap<>();
        if (sources.isEmpty()) {
            return table.doubts(read.symbols(), read.times());
        }
        times(read).forEach((symbol, times) -> doubts.putAll(table.doubts(List.of(symbol), times)));
        return doubts;
    }

    /** None for all. */
    List<String> stored(Read read) {
        return sources.isEmpty() ? read.symbols() : List.copyOf(times(read).keySet());
    }

    /** Opens the rows of a read that was planned for all of {@link #times}. */
    Batches open(SeriesRead rows) throws IOException {
        List<SeriesRead.Renamed> others = new ArrayList<>();
        sources.forEach((name, stored) -> stored.forEach((symbol, times) -> {
            if (!symbol.equals(name)) {
                others.add(new SeriesRead.Renamed(name, symbol, times));
            }
        }));
        return rows.open(
                Selection.of(Maps.transformEntries(sources, (name, stored) -> stored.getOrDefault(name, Ranges.NONE))),
                others);
    }

    /** The factors of stored symbols, under the read's. */
    Map<String, List<Adjusting.Security>> named(Map<String, List<Adjusting.Security>> factors) {
        return sources.isEmpty()
                ? factors
                : Maps.toMap(
                        sources.keySet(),
                        name -> named(name, symbol -> {
                                    NavigableMap<Long, List<Factor>> own = new TreeMap<>();
                                    factors.getOrDefault(symbol, List.of())
                                            .forEach(security -> own.put(security.from(), security.factors()));
                                    return own;
                                })
                                .entrySet()
                                .stream()
                                .map(own -> new Adjusting.Security(own.getKey(), own.getValue()))
                                .toList());
    }

    /** Joins what holds from some times on under stored symbols. */
    private <T> NavigableMap<Long, T> named(String name, Function<String, NavigableMap<Long, T>> stored) {
        NavigableMap<Long, T> named = new TreeMap<>();
        sources.getOrDefault(name, Map.of(name, Ranges.ALL)).forEach((symbol, times) -> {
            NavigableMap<Long, T> own = stored.apply(symbol);
            for (TimeRange range : times.list()) {
                Optional.ofNullable(own.floorEntry(range.start()))
                        .ifPresent(first -> named.put(range.start(), first.getValue()));
                named.putAll(own.subMap(range.start(), true, range.end(), true));
            }
        });
        return named;
    }

    /** Adds {@link #ID} to rows that have their symbol and time. A bar can begin before its security's first day. */
    Batch withIds(Batch rows) {
        KeyColumns keys = new KeyColumns(rows);
        BatchColumn column = new BatchColumn(ID.type());
        for (int from = 0, end; from < rows.rows(); from = end) {
            end = keys.endOfSymbol(from, rows.rows());
            NavigableMap<Long, String> holders = named(
                    String.valueOf(keys.symbol(from)),
                    symbol -> ids.getOrDefault(symbol, Collections.emptyNavigableMap()));
            for (int first = from, to; first < end; first = to) {
                long time = keys.instant(first);
                to = keys.endWithin(
                        first + 1, end, time, Objects.requireNonNullElse(holders.higherKey(time), Long.MAX_VALUE));
                Map.Entry<Long, String> holder =
                        ObjectUtils.firstNonNull(holders.floorEntry(time), holders.firstEntry());
                column.add(
                        holder == null
                                ? BatchColumn.ofNulls(ID.type(), to - first)
                                : BatchColumn.ofText(holder.getValue(), to - first),
                        0,
                        to - first);
            }
        }
        return rows.with(ID.name(), column);
    }
}
