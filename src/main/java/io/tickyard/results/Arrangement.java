package io.tickyard.results;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.date_format;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.monotonically_increasing_id;

import io.tickyard.platform.Frames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.arrow.ArrowWriter;
import org.apache.spark.unsafe.types.UTF8String;

/** Puts a DataFrame into a {@link Layout}, and writes its rows as the parts of a result. */
final class Arrangement {
    private static final String PLACE = "__tickyard_place";
    private static final int ROWS_A_BATCH = 10_000;

    private Arrangement() {}

    /** The rows in the layout's order, ties as they came, each followed by its partition values as text. */
    static Dataset<Row> arrange(Dataset<Row> rows, Layout layout) {
        if (!layout.reorders()) {
            return rows;
        }
        List<Column> order = new ArrayList<>();
        layout.partitionBy().forEach(partition -> order.add(value(partition)));
        for (Layout.Order key : layout.sortBy()) {
            order.add(
                    key.descending()
                            ? Frames.named(key.column()).desc()
                            : Frames.named(key.column()).asc());
        }
        order.add(Frames.named(PLACE));
        return rows.withColumn(PLACE, monotonically_increasing_id())
                .orderBy(order.toArray(Column[]::new))
                .select(Stream.concat(
                                Stream.of(rows.columns()).map(Frames::named),
                                layout.partitionBy().stream()
                                        .map(partition ->
                                                coalesce(value(partition).cast("string"), lit("null"))))
                        .toArray(Column[]::new));
    }

    private static Column value(Layout.Partition partition) {
        Column column = Frames.named(partition.column());
        if (partition.unit() == null) {
            return column;
        }
        return date_format(
                column,
                switch (partition.unit()) {
                    case "year" -> "yyyy";
                    case "month" -> "yyyy-MM";
                    case "day" -> "yyyy-MM-dd";
                    default -> "yyyy-MM-dd-HH";
                });
    }

    /** Writes one Spark partition of arranged rows. */
    static List<Manifest.Part> write(PartWriter.Target target, int task, Iterator<InternalRow> rows)
            throws IOException {
        List<Layout.Partition> partitionBy = target.output().layout().partitionBy();
        int width = target.columns().size();
        UTF8String[] values = new UTF8String[partitionBy.size()];
        try (BufferAllocator allocator = new RootAllocator();
                VectorSchemaRoot batch = VectorSchemaRoot.create(target.schema(), allocator);
                PartWriter parts = new PartWriter(target, task)) {
            ArrowWriter writer = ArrowWriter.create(batch);
            int held = 0;
            while (rows.hasNext()) {
                InternalRow row = rows.next();
                boolean newPartition = takePartition(row, width, values);
                if (held == ROWS_A_BATCH || newPartition) {
                    flush(writer, parts);
                    held = 0;
                }
                if (newPartition) {
                    Map<String, String> partition = new LinkedHashMap<>();
                    for (int i = 0; i < values.length; i++) {
                        partition.put(partitionBy.get(i).toString(), values[i].toString());
                    }
                    parts.startPartition(partition);
                }
                writer.write(row);
                held++;
            }
            flush(writer, parts);
            return parts.finish(false);
        }
    }

    /** Notes the row's partition values, and says whether they differ from those before. */
    private static boolean takePartition(InternalRow row, int width, UTF8String[] values) {
        boolean changed = false;
        for (int i = 0; i < values.length; i++) {
            UTF8String value = row.getUTF8String(width + i);
            if (!value.equals(values[i])) {
                values[i] = value.copy();
                changed = true;
            }
        }
        return changed;
    }

    private static void flush(ArrowWriter writer, PartWriter parts) throws IOException {
        writer.finish();
        parts.write(writer.root());
        writer.reset();
    }
}
