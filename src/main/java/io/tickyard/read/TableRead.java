package io.tickyard.read;

import com.google.common.collect.Maps;
import io.tickyard.market.Ranges;
import io.tickyard.platform.spark.SparkEngine;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.Encoder;
import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.formats.Format;
import io.tickyard.storage.formats.Fractions;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.Region;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.SparkTables;
import io.tickyard.storage.tables.coverage.Coverage;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.types.Types;

/** The wanted rows of one snapshot, by symbol and time. */
final class TableRead {
    private final SparkEngine spark;
    private final OpenSnapshot table;
    private final Wanted wanted;
    private final Predicate<DataFile> among;
    private final SeriesRead rows;

    /** @param among the files to read */
    TableRead(SparkEngine spark, OpenSnapshot table, Wanted wanted, Predicate<DataFile> among) throws IOException {
        this.spark = spark;
        this.table = table;
        this.wanted = wanted;
        this.among = among;
        this.rows = plan(wanted.columns());
    }

    /** Events have a time of their own, and count for every symbol that they name. */
    static boolean holdsEvents(OpenSnapshot table) {
        return RowKind.of(table.table()).events().isPresent();
    }

    private SeriesRead plan(List<String> columns) throws IOException {
        if (holdsEvents(table)) {
            Stream<String> keys = region().keys(SparkTables.schema(table.pinned())).columns().stream()
                    .map(Types.NestedField::name);
            return new SeriesRead(
                    spark,
                    table.pinned(),
                    Selection.ALL,
                    Stream.concat(columns.stream(), keys).distinct().toList(),
                    among);
        }
        Selection selection =
                wanted.symbols().isEmpty() ? Selection.during(wanted.times()) : Selection.of(ranges(wanted.symbols()));
        return new SeriesRead(spark, table.pinned(), selection, columns, among);
    }

    private Region region() {
        return Region.of(table.table(), ranges(wanted.symbols().isEmpty() ? List.of(Coverage.ALL) : wanted.symbols()));
    }

    private Map<String, Ranges> ranges(List<String> symbols) {
        Ranges times = wanted.times();
        return Maps.toMap(symbols, symbol -> times);
    }

    OpenSnapshot table() {
        return table;
    }

    Wanted wanted() {
        return wanted;
    }

    List<ColumnSpec> columns() {
        return rows.columns().subList(0, wanted.columns().size());
    }

    /** About the most of the heap that it takes. */
    long weight() {
        return rows.weight();
    }

    Batches open() throws IOException {
        return open(rows, columns());
    }

    private Batches open(SeriesRead read, List<ColumnSpec> columns) throws IOException {
        Batches batches = read.open();
        if (holdsEvents(table)) {
            Region region = region();
            boolean all = wanted.symbols().isEmpty() && wanted.range().equals(Wanted.ALWAYS);
            batches = batches.map(batch -> (all ? batch : region.takeFrom(batch)).project(columns));
        }
        return batches.limit(wanted.limit());
    }

    /** Writes the rows as one file. */
    void write(Encoding encoding, Map<String, String> metadata, OutputStream out) throws IOException {
        Fractions fractions =
                Fractions.of(encoding, columns(), times -> List.of(() -> open(plan(ColumnSpec.names(times)), times)));
        Encoder encoder = encoding.open(out, columns(), metadata, fractions);
        // Parquet takes most row groups as they are stored.
        encoder.writeAll(List.of(() -> encoding.format() == Format.PARQUET ? open() : new ReadAhead(open())));
        encoder.finish();
    }
}
