package io.tickyard.jobs;

import com.google.common.collect.Maps;
import com.google.common.io.Closer;
import io.tickyard.engine.DataFrames;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.SparkSchemas;
import io.tickyard.engine.scan.SeriesTasks;
import io.tickyard.engine.scan.SparkTables;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Times;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.StagedRows;
import io.tickyard.storage.results.StoredResult;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.series.SortedRuns;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.Uncheck;
import org.apache.iceberg.spark.SparkSchemaUtil;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Opens rows that the service already holds, as the source of further work. */
@Component
public final class Inputs {
    private final Jobs jobs;
    private final Tables tables;
    private final SparkEngine spark;

    /**
     * Rows, with what is known of them. Nothing is planned until it is asked for.
     *
     * @param metadata {@code source}, {@code dataset}, {@code feed} and the like
     * @param rows in the order in which they were stored, unless they have nested columns, deletes or amendments
     * @param runs gives these columns of their files, unless those are known not to be by symbol and time
     * @param held by symbol, the times for which they are known to be all there; null if that is not recorded
     * @param doubts gives the warnings of some symbols and times
     */
    public record Input(
            StructType schema,
            Map<String, String> metadata,
            Supplier<Dataset<Row>> rows,
            IOFunction<List<String>, Optional<SortedRuns>> runs,
            @Nullable Function<String, Ranges> held,
            BiFunction<Predicate<String>, Ranges, List<Outcome.Warning>> doubts) {
        public static Input of(Dataset<Row> rows, Map<String, String> metadata) {
            return new Input(
                    rows.schema(),
                    metadata,
                    () -> rows,
                    columns -> Optional.empty(),
                    null,
                    (symbols, times) -> List.of());
        }
    }

    Inputs(Jobs jobs, Tables tables, SparkEngine spark) {
        this.tables = tables;
        this.jobs = jobs;
        this.spark = spark;
    }

    public Input job(String id) throws IOException {
        StoredResult result = jobs.rows(id);
        StagedRows rows = result.rows();
        Map<String, String> metadata = result.manifest().metadata();
        List<String> files = rows.files().stream().map(Folder.Entry::name).toList();
        return new Input(
                SparkSchemas.of(rows.columns()),
                metadata,
                () -> DataFrames.of(spark, rows),
                names -> Optional.of(SortedRuns.of(
                        rows.folder(),
                        files,
                        names.stream()
                                .map(name -> ColumnSpec.named(name, rows.columns()))
                                .toList())),
                fetched(metadata),
                (symbols, times) -> jobs.get(id).warnings().stream()
                        .filter(DoubtWarnings::isDoubt)
                        .toList());
    }

    /** The range of an extraction. */
    private static @Nullable Function<String, Ranges> fetched(Map<String, String> metadata) {
        String start = metadata.get("start");
        String end = metadata.get("end");
        return start == null || end == null
                ? null
                : symbol -> Ranges.of(new TimeRange(
                        Times.first("start", start, ZoneOffset.UTC), Times.last("end", end, ZoneOffset.UTC)));
    }

    /**
     * The table as it is now, with a stream's amendments applied.
     *
     * @param held keeps their snapshot from expiring, and is to be closed once they have been read
     */
    public Input table(String name, Closer held) {
        OpenSnapshot table = held.register(tables.open(TableName.parse("table", name)));
        StructType schema = SparkSchemaUtil.convert(table.schema());
        IOFunction<List<String>, SeriesRead> read = names -> SeriesRead.amended(table, Selection.ALL, names);
        return new Input(
                schema,
                RowKind.of(table.table()).values(),
                () -> Uncheck.get(() -> SeriesTasks.asStored(spark, read.apply(List.of(schema.fieldNames()))))
                        .map(rows -> DataFrames.ofBatches(spark.session(), rows, schema))
                        .orElseGet(() -> SparkTables.frame(spark.session(), table.pinned())),
                names -> read.apply(names).sortedRuns(),
                table.keepsCoverage() ? symbol -> table.coverage().of(symbol).held() : null,
                (symbols, times) -> DoubtWarnings.of(
                        table, Maps.filterKeys(table.coverage().doubts(List.of(), times), symbols::test)));
    }
}
