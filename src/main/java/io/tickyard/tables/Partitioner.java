package io.tickyard.tables;

import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.apache.iceberg.PartitionField;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.StructLike;
import org.apache.iceberg.spark.SparkSchemaUtil;
import org.apache.iceberg.types.Type;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Follows the partition of one row after another. Working it out takes calendar arithmetic, so where a table is
 * divided by time alone, a row in the same hour as the last is taken to share its partition.
 */
final class Partitioner {
    private static final long HOUR = TimeUnit.HOURS.toMicros(1);
    private static final long NULL_HOUR = Long.MIN_VALUE;
    private static final long NO_HOUR_YET = Long.MAX_VALUE;

    private final PartitionKey key;
    private final Values values;
    private final boolean byTimeAlone;
    private final int[] sources;
    private final long[] hours;

    Partitioner(PartitionSpec spec, Schema schema) {
        this.key = new PartitionKey(spec, schema);
        this.values = new Values(SparkSchemaUtil.convert(schema).fields());
        this.sources = spec.fields().stream()
                .mapToInt(field -> schema.columns().indexOf(schema.findField(field.sourceId())))
                .toArray();
        this.byTimeAlone = Arrays.stream(sources).allMatch(source -> source >= 0)
                && spec.fields().stream().allMatch(field -> isByTime(field, schema));
        this.hours = new long[sources.length];
        Arrays.fill(hours, NO_HOUR_YET);
    }

    private static boolean isByTime(PartitionField field, Schema schema) {
        return schema.findType(field.sourceId()).typeId() == Type.TypeID.TIMESTAMP
                && field.transform().toString().matches("year|month|day|hour");
    }

    /** The partition of the last row given to {@link #moveTo}. It is one object, whose value changes. */
    PartitionKey key() {
        return key;
    }

    /** Returns false if the row is known to share the last one's partition. */
    boolean moveTo(InternalRow row) {
        boolean moved = !byTimeAlone;
        for (int i = 0; byTimeAlone && i < sources.length; i++) {
            long hour = row.isNullAt(sources[i]) ? NULL_HOUR : Math.floorDiv(row.getLong(sources[i]), HOUR);
            // Before 1970, Iceberg's rounding is not everywhere that of floorDiv.
            moved |= hour != hours[i] || hour < 0;
            hours[i] = hour;
        }
        if (moved) {
            values.row = row;
            key.partition(values);
        }
        return moved;
    }

    private static final class Values implements StructLike {
        private final StructField[] columns;
        private InternalRow row = InternalRow.empty();

        Values(StructField[] columns) {
            this.columns = columns;
        }

        @Override
        public int size() {
            return columns.length;
        }

        /** Spark and Iceberg hold every type that can partition alike, except text. */
        @Override
        public <T> @Nullable T get(int position, Class<T> type) {
            Object value = row.isNullAt(position) ? null : row.get(position, columns[position].dataType());
            return type.cast(value instanceof UTF8String text ? text.toString() : value);
        }

        @Override
        public <T> void set(int position, T value) {
            throw new UnsupportedOperationException("Rows are only read here");
        }
    }
}
