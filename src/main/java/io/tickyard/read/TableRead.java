package io.tickyard.read;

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

/** The wanted rows of one snapshot, by symbol and time. */
public final class TableRead implements Answer {
    private final OpenSnapshot table;
    private final Wanted wanted;
    private final Names names;

    /** Whether the list of securities gives a column. */
    private final boolean withIds;

    private final @Nullable Predicate<DataFile> among;

    private final Reshape reshape;
    private final Map<String, List<Adjusting.Security>> factors;
    private final SeriesRead rows;

    /**
     * @param among the files to read as they are stored; null for all, as history would give them
     * @param factors by symbol, if it adjusts
     */
    TableRead(
            OpenSnapshot table,
            Wanted wanted,
            Names names,
            @Nullable Predicate<DataFile> among,
            Map<String, List<Adjusting.Security>> factors)
            throws IOException {
        this.reshape = wanted.folds();
        this.factors = factors;
        this.table = table;
        this.wanted = wanted;
        this.among = among;
        this.names = names;
        this.withIds = wanted.hasIds() && TableNames.stocks(table).isPresent();
        this.rows = plan(stored());
        reshape.requireJoinable(() -> plan(List.of()).open());
    }

    /** The names of the columns that come of the table. */
    private List<String> stored() {
        return !withIds
                ? wanted.columns()
                : Stream.concat(wanted.columns().stream(), Stream.of("symbol", "time"))
                        .filter(name -> !name.equals(Names.ID.name()))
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
        Ranges times = reshape.isNone() ? wanted.times() : wanted.times().within(Ranges.from(Long.MIN_VALUE + 1));
        Selection selection = wanted.symbols().isEmpty()
                ? Selection.during(times)
                : Selection.of(Maps.transformValues(names.read(wanted), times::within));
        List<ColumnSpec> stored = table.columns();
        List<String> usable = Stream.concat(
                        SeriesKey.among(stored).stream(),
                        Stream.of("volume").filter(ColumnSpec.names(stored)::contains))
                .toList();
        return plan(selection, reshape.needs(columns, usable));
    }

    private SeriesRead plan(Selection selection, List<String> columns) throws IOException {
        return among == null
                ? SeriesRead.amended(table, selection, columns)
                : new SeriesRead(table.pinned(), selection, columns, among);
    }

    private TableRegion region() {
        Ranges times = wanted.times();
        return TableRegion.of(
                table.table(),
                Maps.toMap(wanted.symbols().isEmpty() ? List.of(Coverage.ALL) : wanted.symbols(), symbol -> times));
    }

    @Override
    public OpenSnapshot table() {
        return table;
    }

    @Override
    public Map<String, String> metadata() {
        Map<String, String> metadata = new HashMap<>(RowKind.of(table.table()).values());
        metadata.putAll(reshape.metadata());
        return metadata;
    }

    @Override
    public String identity() {
        return List.of(
                        wanted.symbols(),
                        wanted.range(),
                        wanted.limit(),
                        columns(),
                        factors,
                        names.sources(),
                        names.ids())
                + rows.identity();
    }

    private List<ColumnSpec> ofTheTable() {
        return rows.columns().stream()
                .limit(stored().size())
                .map(reshape::changed)
                .toList();
    }

    private List<ColumnSpec> columns() {
        Map<String, ColumnSpec> stored = Maps.uniqueIndex(ofTheTable(), ColumnSpec::name);
        return wanted.columns().stream()
                .map(name -> stored.getOrDefault(name, Names.ID))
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

    private Batches open(SeriesRead read, List<ColumnSpec> columns) throws IOException {
        Batches batches =
                reshape.apply(reshape.isNone() ? names.open(read) : new ReadAhead(names.open(read)), columns, factors);
        if (holdsEvents(table)) {
            TableRegion region = region();
            boolean all = wanted.symbols().isEmpty() && wanted.range().equals(Wanted.ALWAYS);
            batches = batches.map(batch -> (all ? batch : region.takeFrom(batch)).project(columns));
        }
        return batches.limit(wanted.limit());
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
