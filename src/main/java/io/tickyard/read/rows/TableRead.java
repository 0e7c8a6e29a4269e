package io.tickyard.read.rows;

import com.google.common.collect.Maps;
import io.tickyard.market.Ranges;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.Encoder;
import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.formats.Format;
import io.tickyard.storage.formats.FractionDigits;
import io.tickyard.storage.formats.ReadAhead;
import io.tickyard.storage.series.Adjusting;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.files.TableRegion;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.types.Types;
import org.jspecify.annotations.Nullable;

/** The rows that a read gets of one snapshot, by symbol and time. */
public final class TableRead implements RowsAnswer {
    private final OpenSnapshot table;
    private final Read read;
    private final SymbolSources names;

    /** Whether the list of securities gives a column. */
    private final boolean withIds;

    private final @Nullable Predicate<DataFile> among;

    private final Folds folds;
    private final Map<String, List<Adjusting.Security>> factors;
    private final SeriesRead rows;

    /**
     * @param among the files to read as they are stored; null for all, as history would give them
     * @param factors by symbol, if it adjusts
     */
    TableRead(
            OpenSnapshot table,
            Read read,
            SymbolSources names,
            @Nullable Predicate<DataFile> among,
            Map<String, List<Adjusting.Security>> factors)
            throws IOException {
        this.folds = read.folds();
        this.factors = factors;
        this.table = table;
        this.read = read;
        this.among = among;
        this.names = names;
        this.withIds = read.hasIds() && SymbolLookup.stocks(table).isPresent();
        this.rows = plan(stored());
        folds.requireJoinable(() -> plan(List.of()).open());
    }

    /** The names of the columns that come of the table. */
    private List<String> stored() {
        return !withIds
                ? read.columns()
                : Stream.concat(read.columns().stream(), Stream.of("symbol", "time"))
                        .filter(name -> !name.equals(SymbolSources.ID.name()))
                        .distinct()
                        .toList();
    }

    /** Events have a time of their own, and count for every symbol that they name. */
    static boolean holdsEvents(OpenSnapshot table) {
        return RowKind.of(table.table()).events().isPresent();
    }

    private SeriesRead plan(List<String> columns) throws IOException {
        if (holdsEvents(table)) {
            Stream<String> keys =
                    region().keys(table.schema()).columns().stream().map(Types.NestedField::name);
            return plan(
                    Selection.ALL,
                    Stream.concat(columns.stream(), keys).distinct().toList());
        }
        Ranges times = folds.isNone() ? read.times() : read.times().within(Ranges.from(Long.MIN_VALUE + 1));
        Selection selection = read.symbols().isEmpty()
                ? Selection.during(times)
                : Selection.of(Maps.transformValues(names.times(read), times::within));
        List<ColumnSpec> stored = table.columns();
        List<String> usable = Stream.concat(
                        SeriesKey.among(stored).stream(),
                        Stream.of("volume").filter(ColumnSpec.names(stored)::contains))
                .toList();
        return plan(selection, folds.needs(columns, usable));
    }

    private SeriesRead plan(Selection selection, List<String> columns) throws IOException {
        return among == null
                ? SeriesRead.amended(table, selection, columns)
                : new SeriesRead(table.pinned(), selection, columns, among);
    }

    private TableRegion region() {
        Ranges times = read.times();
        return TableRegion.of(
                table.table(),
                Maps.toMap(read.symbols().isEmpty() ? List.of(Coverage.ALL) : read.symbols(), symbol -> times));
    }

    @Override
    public OpenSnapshot table() {
        return table;
    }

    @Override
    public Map<String, String> metadata() {
        Map<String, String> metadata = new HashMap<>(RowKind.of(table.table()).values());
        metadata.putAll(folds.metadata());
        return metadata;
    }

    @Override
    public String identity() {
        return List.of(read.symbols(), read.range(), read.limit(), columns(), factors, names.sources(), names.ids())
                + rows.identity();
    }

    private List<ColumnSpec> ofTheTable() {
        return rows.columns().stream()
                .limit(stored().size())
                .map(folds::changed)
                .toList();
    }

    private List<ColumnSpec> columns() {
        Map<String, ColumnSpec> stored = Maps.uniqueIndex(ofTheTable(), ColumnSpec::name);
        return read.columns().stream()
                .map(name -> stored.getOrDefault(name, SymbolSources.ID))
                .toList();
    }

    @Override
    public long weight() {
        return rows.weight();
    }

    public Batches open() throws IOException {
        List<ColumnSpec> columns = columns();
        Batches stored = open(rows, ofTheTable());
        return withIds ? stored.map(batch -> names.withIds(batch).project(columns)) : stored;
    }

    private Batches open(SeriesRead planned, List<ColumnSpec> columns) throws IOException {
        Batches batches = folds.apply(
                folds.isNone() ? names.open(planned) : new ReadAhead(names.open(planned)), columns, factors);
        if (holdsEvents(table)) {
            TableRegion region = region();
            boolean all = read.symbols().isEmpty() && read.range().equals(Read.ALWAYS);
            batches = batches.map(batch -> (all ? batch : region.takeFrom(batch)).project(columns));
        }
        return batches.limit(read.limit());
    }

    @Override
    public void write(Encoding encoding, Map<String, String> metadata, OutputStream out) throws IOException {
        FractionDigits fractions = FractionDigits.of(
                encoding, columns(), times -> List.of(() -> open(plan(ColumnSpec.names(times)), times)));
        Encoder encoder = encoding.open(out, columns(), metadata, fractions);
        // Parquet takes most row groups as they are stored.
        encoder.writeAll(List.of(() -> encoding.format() == Format.PARQUET ? open() : new ReadAhead(open())));
        encoder.finish();
    }
}
