package io.tickyard.tables;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.Frames;
import io.tickyard.platform.SparkEngine;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.io.IOUtils;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableScan;
import org.apache.iceberg.expressions.Expression;
import org.apache.iceberg.formats.FormatModelRegistry;
import org.apache.iceberg.io.CloseableIterable;
import org.apache.iceberg.io.FileIO;
import org.apache.iceberg.spark.SparkSchemaUtil;
import org.apache.iceberg.util.BinPacking;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** Reads chosen data files of a table in Spark tasks, which Spark's own scan cannot be made to do. */
final class DataReader {
    private static final long BYTES_A_TASK = 32 << 20;

    private final SparkEngine spark;
    private final Table table;

    /**
     * What a table holds in a region.
     *
     * @param files those with at least one such row
     * @param symbols of those rows
     */
    record Overlap(List<DataFile> files, long rows, Set<String> symbols) {
        static final Overlap NONE = new Overlap(List.of(), 0, Set.of());

        /** The other rows of the same files. */
        long bystanders() {
            return files.stream().mapToLong(DataFile::recordCount).sum() - rows;
        }
    }

    private record Hits(String location, long rows, Set<String> symbols) implements Serializable {}

    DataReader(SparkEngine spark, Table table) {
        this.spark = spark;
        this.table = table;
    }

    static List<FileScanTask> files(Table table, Expression filter) throws IOException {
        return files(table.newScan().filter(filter));
    }

    static List<FileScanTask> files(TableScan scan) throws IOException {
        List<FileScanTask> files = new ArrayList<>();
        try (CloseableIterable<FileScanTask> planned = scan.planFiles()) {
            planned.forEach(files::add);
        }
        return files;
    }

    /** Whether a file's rows are simply those in it. Only other programs write files of which that is not true. */
    static boolean isPlain(FileScanTask file) {
        return file.deletes().isEmpty() && file.file().format() == FileFormat.PARQUET;
    }

    Overlap overlap(Region region) throws IOException, InterruptedException {
        Map<String, DataFile> candidates = new LinkedHashMap<>();
        for (FileScanTask file : files(table, region.files(table.schema()))) {
            if (!isPlain(file)) {
                throw new TickyardException(
                        ErrorCode.TABLE_MISMATCH,
                        "Another program has left delete files, or data that is not Parquet, in this range of the"
                                + " table. Run its rewrite_data_files on the table first.");
            }
            candidates.put(file.file().location(), file.file());
        }
        FileIO io = table.io();
        Schema keys = Region.keys(table.schema());
        List<Hits> hits = spark
                .map(
                        deal(candidates.values()),
                        hand -> hand.stream()
                                .map(location -> search(io, location, keys, region))
                                .filter(found -> found.rows > 0)
                                .toList())
                .stream()
                .flatMap(List::stream)
                .toList();
        return new Overlap(
                hits.stream().map(found -> candidates.get(found.location)).toList(),
                hits.stream().mapToLong(Hits::rows).sum(),
                hits.stream().flatMap(found -> found.symbols.stream()).collect(Collectors.toSet()));
    }

    private static Hits search(FileIO io, String location, Schema keys, Region region) {
        Function<InternalRow, List<String>> matcher = region.matcher(keys);
        Set<String> symbols = new HashSet<>();
        long rows = 0;
        try (CloseableIterable<InternalRow> file = open(io, location, keys)) {
            for (InternalRow row : file) {
                List<String> matched = matcher.apply(row);
                symbols.addAll(matched);
                rows += matched.isEmpty() ? 0 : 1;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Hits(location, rows, symbols);
    }

    /** The rows of these files that are not in the region. */
    Dataset<Row> outside(Region region, List<DataFile> files) {
        return read(deal(files), region);
    }

    /** All rows of these files, with one Spark partition for each list. */
    Dataset<Row> whole(List<List<DataFile>> hands) {
        return read(hands.stream().map(DataReader::locations).toList(), null);
    }

    private Dataset<Row> read(List<List<String>> hands, @Nullable Region without) {
        FileIO io = table.io();
        Schema schema = table.schema();
        JavaRDD<InternalRow> rows = JavaSparkContext.fromSparkContext(
                        spark.session().sparkContext())
                .parallelize(new ArrayList<>(hands), Math.max(1, hands.size()))
                .flatMap(hand -> rows(io, hand, schema, without));
        return Frames.of(spark.session(), rows, SparkSchemaUtil.convert(schema));
    }

    private static Iterator<InternalRow> rows(FileIO io, List<String> files, Schema schema, @Nullable Region without) {
        Iterable<CloseableIterable<InternalRow>> each =
                () -> files.stream().map(file -> open(io, file, schema)).iterator();
        CloseableIterable<InternalRow> all = CloseableIterable.concat(each);
        TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> IOUtils.closeQuietly(all));
        if (without == null) {
            return all.iterator();
        }
        Function<InternalRow, List<String>> matcher = without.matcher(schema);
        return CloseableIterable.filter(all, row -> matcher.apply(row).isEmpty())
                .iterator();
    }

    private static CloseableIterable<InternalRow> open(FileIO io, String location, Schema columns) {
        return FormatModelRegistry.<InternalRow, StructType>readBuilder(
                        FileFormat.PARQUET, InternalRow.class, io.newInputFile(location))
                .project(columns)
                .build();
    }

    private static List<List<String>> deal(Collection<DataFile> files) {
        return new BinPacking.ListPacker<DataFile>(BYTES_A_TASK, 1, false)
                .pack(files, DataFile::fileSizeInBytes).stream()
                        .map(DataReader::locations)
                        .toList();
    }

    private static List<String> locations(List<DataFile> files) {
        return files.stream().map(DataFile::location).toList();
    }
}
