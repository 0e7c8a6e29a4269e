package io.tickyard.engine.write;

import io.tickyard.engine.BatchRow;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.formats.RollingWriter;
import io.tickyard.storage.formats.StoredGroup;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.sorting.TimeCells;
import io.tickyard.storage.tables.files.SortedFiles;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import org.apache.iceberg.PartitionField;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.StructLike;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Tells which of a table's files a row belongs in: one of its partition, and apart from settled rows if it is late. */
final class Partitioner implements RollingWriter.Partitions<Partitioner.Place> {
    private final PartitionSpec spec;
    private final Schema schema;
    private final PartitionKey key;
    private final int[] sources;
    private final int time;
    private final long lateFrom;
    private final boolean byTimeAlone;

    record Place(PartitionKey partition, boolean late) {}

    /** Rows are late from {@code lateFrom} on, in microseconds. */
    Partitioner(PartitionSpec spec, Schema schema, long lateFrom) {
        this.spec = spec;
        this.schema = schema;
        this.key = new PartitionKey(spec, schema);
        this.sources = spec.fields().stream()
                .mapToInt(field -> schema.columns().indexOf(schema.findField(field.sourceId())))
                .toArray();
        this.time = SortedFiles.keys(schema).contains("time") ? schema.columns().indexOf(schema.findField("time")) : -1;
        this.lateFrom = time < 0 ? Long.MAX_VALUE : lateFrom;
        this.byTimeAlone = SortedFiles.cells(spec).isPresent();
    }

    @Override
    public Place of(Batch rows, int row) {
        BatchRow values = new BatchRow(rows).moveTo(row);
        return place(values::genericGet, isLate(rows, row));
    }

    private boolean isLate(Batch rows, int row) {
        return lateFrom != Long.MAX_VALUE
                && rows.column(time).number(row) >= lateFrom
                && !rows.column(time).isNull(row);
    }

    @Override
    public Optional<Place> of(StoredGroup group) {
        Bounds rows = Bounds.of(group);
        if (!byTimeAlone || rows.firstTime() < 0) {
            return Optional.empty();
        }
        return Optional.of(place(column -> rows.firstTime(), rows.firstTime() >= lateFrom))
                .filter(place(column -> rows.lastTime(), rows.lastTime() >= lateFrom)::equals);
    }

    private Place place(IntFunction<@Nullable Object> values, boolean late) {
        key.partition(new Values(schema.columns().size(), values));
        return new Place(key.copy(), late);
    }

    /** It looks only a little further than the run goes, or a long run of one field would be scanned for each of another's. */
    @Override
    public int endOfRun(Batch rows, int from, int to) {
        for (long reach = 16; ; reach *= 8) {
            int limit = (int) Math.min(to, from + reach);
            int end = endWithin(rows, from, limit);
            if (end < limit || limit == to) {
                return end;
            }
        }
    }

    private int endWithin(Batch rows, int from, int to) {
        int end = to;
        for (int i = 0; i < sources.length; i++) {
            end = sources[i] < 0
                    ? from + 1
                    : endOfRun(rows.column(sources[i]), spec.fields().get(i), from, end);
        }
        boolean late = isLate(rows, from);
        int row = from + 1;
        while (row < end && isLate(rows, row) == late) {
            row++;
        }
        return row;
    }

    /** Rows stay in the first one's partition while they have its value, or a time in its cell. */
    private static int endOfRun(BatchColumn column, PartitionField field, int from, int to) {
        if (column.type().isBytes()) {
            return column.endOfRun(from, to);
        }
        long first = column.number(from);
        // Before 1970, Iceberg's rounding is not everywhere the calendar's.
        long last = column.type().isTime() && first >= 0
                ? TimeCells.named(field.transform().toString())
                        .map(cells -> cells.endOf(first))
                        .orElse(first)
                : first;
        // Every cell is made of whole hours, and a stream's rows are only nearly in order.
        long earliest = last == first ? first : first - first % TimeUnit.HOURS.toMicros(1);
        int row = from + 1;
        while (row < to
                && column.number(row) >= earliest
                && column.number(row) <= last
                && column.isNull(row) == column.isNull(from)) {
            row++;
        }
        return row;
    }

    private record Values(int size, IntFunction<@Nullable Object> values) implements StructLike {
        /** Spark and Iceberg hold every type that can partition alike, except text. */
        @Override
        public <T> @Nullable T get(int position, Class<T> type) {
            Object value = values.apply(position);
            return type.cast(value instanceof UTF8String text ? text.toString() : value);
        }

        @Override
        public <T> void set(int position, T value) {
            throw new UnsupportedOperationException("Rows are only read here");
        }
    }
}
