package io.tickyard.engine.write;

import com.google.common.collect.Maps;
import io.tickyard.engine.DataFrames;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.scan.SparkFallbackReader;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Column;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.files.DataFileReads;
import io.tickyard.storage.tables.files.SortedFiles;
import io.tickyard.storage.tables.files.TableRegion;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.function.Uncheck;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.spark.SparkSchemaUtil;
import org.apache.iceberg.util.BinPacking;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import scala.Tuple2;

/** Reads chosen data files of a table in Spark tasks, which Spark's own scan cannot be made to do. */
public final class RegionReader {
    private static final long BYTES_A_TASK = 32 << 20;

    private final SparkEngine spark;
    private final Table table;

    /**
     * What a table holds in a region.
     *
     * @param files those with at least one such row
     * @param spans by symbol, from the first of those rows to the last
     */
    record Overlap(List<DataFile> files, long rows, Map<String, TimeRange> spans) {
        static final Overlap NONE = new Overlap(List.of(), 0, Map.of());

        /** The other rows of the same files. */
        long bystanders() {
            return DataFileReads.rows(files) - rows;
        }
    }

    /** What one file holds in a region. */
    private record Hits(long rows, Map<String, TimeRange> spans) implements Serializable {}

    public RegionReader(SparkEngine spark, Table table) {
        this.spark = spark;
        this.table = table;
    }

    /** The files that may hold rows of a region. */
    private List<DataFile> candidates(TableRegion region) throws IOException {
        List<FileScanTask> files = SortedFiles.scan(table.newScan(), table.schema(), region.selection(table.schema()));
        if (!files.stream().allMatch(DataFileReads::isPlain)) {
            throw new TickyardException(
                    ErrorCode.TABLE_MISMATCH,
                    "Another program has left delete files, or data that is not Parquet, in this range of the"
                            + " table. Run its rewrite_data_files on the table first.");
        }
        return files.stream().map(FileScanTask::file).toList();
    }

    private List<List<Batches.Source>> keys(TableRegion region, List<DataFile> files) {
        Selection near = region.selection(table.schema());
        return sources(deal(files), region.keys(table.schema())).stream()
                .map(hand -> hand.stream()
                        .<Batches.Source>map(file -> () -> near.from(file.open()))
                        .toList())
                .toList();
    }

    Overlap overlap(TableRegion region) throws IOException, InterruptedException {
        List<DataFile> candidates = candidates(region);
        List<Hits> hits = spark
                .map(
                        keys(region, candidates),
                        hand -> hand.stream()
                                .map(file -> Uncheck.get(() -> search(file, region)))
                                .toList())
                .stream()
                .flatMap(List::stream)
                .toList();
        return new Overlap(
                IntStream.range(0, hits.size())
                        .filter(i -> hits.get(i).rows > 0)
                        .mapToObj(candidates::get)
                        .toList(),
                hits.stream().mapToLong(Hits::rows).sum(),
                hits.stream()
                        .flatMap(found -> found.spans.entrySet().stream())
                        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, TimeRange::spanning)));
    }

    /** What the table holds of these records, wherever it lies. It counts for all of the region's symbols. */
    Overlap overlap(TableRegion region, Dataset<Row> records) throws IOException {
        List<DataFile> files = candidates(region);
        if (files.isEmpty()) {
            return Overlap.NONE;
        }
        Schema id = table.schema().select(Column.ID);
        List<Tuple2<Integer, Batches.Source>> numbered = IntStream.range(0, files.size())
                .mapToObj(i -> new Tuple2<>(i, source(files.get(i), id)))
                .toList();
        JavaPairRDD<String, Integer> stored = JavaPairRDD.fromJavaRDD(spark.spread(numbered))
                .flatMapValues(file -> SparkEngine.inTask(List.of(file).iterator(), Batches.Source::open))
                .flatMapValues(ids -> IntStream.range(0, ids.rows())
                        .mapToObj(row -> String.valueOf(ids.column(0).value(row)))
                        .iterator())
                .mapToPair(Tuple2::swap);
        JavaPairRDD<String, Boolean> fetched =
                records.select(Column.ID).toJavaRDD().mapToPair(row -> new Tuple2<>(String.valueOf(row.get(0)), true));
        Map<Integer, Long> hits =
                stored.join(fetched, spark.cores()).map(hit -> hit._2()._1()).countByValue();
        return new Overlap(
                hits.keySet().stream().sorted().map(files::get).toList(),
                hits.values().stream().mapToLong(Long::longValue).sum(),
                hits.isEmpty()
                        ? Map.of()
                        : Maps.toMap(
                                region.ranges().keySet(),
                                symbol -> Ranges.ALL.span().orElseThrow()));
    }

    private static Hits search(Batches.Source file, TableRegion region) throws IOException {
        Map<List<String>, LongSummaryStatistics> found = new HashMap<>();
        try (Batches keys = file.open()) {
            keys.forEach(batch -> region.forEach(
                    batch,
                    (row, symbols, time) -> found.computeIfAbsent(symbols, first -> new LongSummaryStatistics())
                            .accept(time)));
        }
        Map<String, TimeRange> spans = new HashMap<>();
        found.forEach((symbols, times) -> symbols.forEach(
                symbol -> spans.merge(symbol, new TimeRange(times.getMin(), times.getMax()), TimeRange::spanning)));
        return new Hits(
                found.values().stream()
                        .mapToLong(LongSummaryStatistics::getCount)
                        .sum(),
                spans);
    }

    Dataset<Row> all(List<DataFile> files) {
        return whole(deal(files));
    }

    /** The rows of a region. Empty if no file can hold one. */
    Optional<Dataset<Row>> inside(TableRegion region) throws IOException {
        return Optional.of(candidates(region))
                .filter(files -> !files.isEmpty())
                .map(files ->
                        frame(spark.read(sources(deal(files), table.schema())).map(region::takeFrom)));
    }

    /** The rows of these files that are not in the region. */
    Dataset<Row> outside(TableRegion region, List<DataFile> files) {
        return frame(spark.read(sources(deal(files), table.schema())).map(region::removeFrom));
    }

    /** All rows of these files, with one Spark partition for each list. */
    public Dataset<Row> whole(List<List<DataFile>> hands) {
        return frame(spark.read(sources(hands, table.schema())));
    }

    private Dataset<Row> frame(JavaRDD<Batch> rows) {
        return DataFrames.ofBatches(spark.session(), rows, SparkSchemaUtil.convert(table.schema()));
    }

    private Batches.Source source(DataFile file, Schema columns) {
        return DataFileReads.source(table.io(), file, columns, new SparkFallbackReader(spark));
    }

    private List<List<Batches.Source>> sources(List<List<DataFile>> hands, Schema columns) {
        return hands.stream()
                .map(hand -> hand.stream().map(file -> source(file, columns)).toList())
                .toList();
    }

    private static List<List<DataFile>> deal(List<DataFile> files) {
        return new BinPacking.ListPacker<DataFile>(BYTES_A_TASK, 1, false).pack(files, DataFile::fileSizeInBytes);
    }
}
