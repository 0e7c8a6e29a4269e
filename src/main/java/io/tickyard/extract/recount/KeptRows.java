package io.tickyard.extract.recount;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.errors.WarningCode;
import io.tickyard.extract.actions.PriceBases;
import io.tickyard.extract.screen.BarPrices;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.Compression;
import io.tickyard.storage.formats.StagedFile;
import io.tickyard.storage.formats.StagedRows;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Copies the rows that a sync keeps into its staging, each once and on the price basis of the fetched ones. */
@Component
public final class KeptRows {
    private static final String FILE = "kept.parquet";

    private final SparkEngine spark;

    /**
     * What has been copied.
     *
     * @param unsure the symbols with a day of which no fetched bar tells the basis
     */
    public record Copy(Rows.Fetched rows, long count, Set<String> unsure) {}

    KeptRows(SparkEngine spark) {
        this.spark = spark;
    }

    /**
     * Copies these ranges of a table.
     *
     * @param bases null unless the rows are adjusted bars
     * @param stale by symbol, the kept days of those whose basis may have changed
     */
    public Copy copy(
            OpenSnapshot table,
            Query query,
            StagedRows fetched,
            Map<String, Ranges> kept,
            @Nullable PriceBases bases,
            Map<String, List<Long>> stale)
            throws IOException, InterruptedException {
        Map<String, Map<Long, Rebasing.Ratio>> ratios = new HashMap<>();
        if (bases != null && !stale.isEmpty()) {
            Rebasing.around(Maps.filterKeys(kept, stale::containsKey), spark, table, fetched, query)
                    .forEach((symbol, days) -> ratios.put(
                            symbol,
                            Rebasing.ratios(
                                    days,
                                    stale.getOrDefault(symbol, List.of()),
                                    day -> bases.splitsAfter(symbol, LocalDate.ofEpochDay(day)))));
        }
        List<ColumnSpec> columns = ColumnSpec.of(query.columns());
        boolean bars = query.dataset().kind() == RecordKind.BARS;
        TradingDays days = TradingDays.of(query);
        RepeatFinder repeats = new RepeatFinder(bars);
        long count = 0;
        try (Batches rows = new SeriesRead(table.pinned(), Selection.of(kept), ColumnSpec.names(columns)).open();
                StagedFile file = new StagedFile(fetched.folder(), FILE, columns, Compression.ZSTD)) {
            for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
                Batch once = once(batch, repeats, bars, table.coverage());
                file.rows().write(ratios.isEmpty() ? once : rebased(once, ratios, days));
                count += once.rows();
            }
            file.commit("");
        }
        List<String> symbols =
                kept.keySet().stream().sorted(SeriesKey::compareSymbols).toList();
        TimeRange span =
                kept.values().stream().reduce(Ranges.NONE, Ranges::plus).span().orElseThrow();
        Bounds bounds = new Bounds(
                symbols.get(0), Iterables.getLast(symbols), Bounds.micros(span.start()), Bounds.micros(span.end()));
        Folder.Entry file = new Folder.Entry(FILE, fetched.folder().file(FILE).getLength(), Instant.EPOCH);
        return new Copy(
                new Rows.Fetched(
                        new StagedRows(fetched.folder(), List.of(file), fetched.columns()),
                        Map.of(FILE, new Rows.Fetched.Extent(bounds, count))),
                count,
                Maps.filterEntries(
                                stale,
                                symbol -> !ratios.getOrDefault(symbol.getKey(), Map.of())
                                        .keySet()
                                        .containsAll(symbol.getValue()))
                        .keySet());
    }

    /** Ticks that look alike are real, unless an append has doubled their range. */
    private static Batch once(Batch rows, RepeatFinder repeats, boolean bars, Coverage coverage) {
        KeyColumns keys = new KeyColumns(rows);
        BitSet first = new BitSet();
        for (int from = 0, to; from < rows.rows(); from = to) {
            to = keys.endOfSymbol(from, rows.rows());
            String symbol = String.valueOf(keys.symbol(from));
            Ranges doubled =
                    bars ? Ranges.ALL : coverage.of(symbol).doubted(doubt -> doubt.code() == WarningCode.ROWS_OVERLAP);
            for (int row = from; row < to; row++) {
                long time = keys.instant(row);
                first.set(row, !(doubled.contains(time) && repeats.isRepeat(rows, row, symbol, time)));
            }
        }
        return rows.select(first);
    }

    private static Batch rebased(Batch rows, Map<String, Map<Long, Rebasing.Ratio>> ratios, TradingDays days) {
        KeyColumns keys = new KeyColumns(rows);
        List<Rebasing.Ratio> ofRows = IntStream.range(0, rows.rows())
                .mapToObj(row -> ratios.getOrDefault(keys.symbol(row), Map.of())
                        .getOrDefault(days.at(keys.instant(row)).number(), Rebasing.Ratio.SAME))
                .toList();
        return new Batch(
                rows.specs(),
                rows.specs().stream()
                        .map(spec -> rebased(spec.name(), rows.column(spec.name()), ofRows))
                        .toList(),
                rows.rows());
    }

    private static BatchColumn rebased(String name, BatchColumn values, List<Rebasing.Ratio> ratios) {
        boolean price = BarPrices.COLUMNS.contains(name) || name.equals("vwap");
        if (!price && !name.equals("volume")) {
            return values;
        }
        BatchColumn changed = new BatchColumn(values.type());
        for (int row = 0; row < values.rows(); row++) {
            double value = price
                    ? values.orNaN(row) / ratios.get(row).price()
                    : values.orNaN(row) * ratios.get(row).volume();
            if (values.isNull(row)) {
                changed.addNull();
            } else if (values.type() == ValueType.DOUBLE) {
                changed.addDouble(value);
            } else {
                changed.addLong(Math.round(value));
            }
        }
        return changed;
    }
}
