package io.tickyard.engine;

import com.google.common.collect.AbstractIterator;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Gathers Spark's rows into batches. */
public final class RowBatches extends AbstractIterator<Batch> {
    private final Iterator<InternalRow> rows;
    private final StructField[] fields;
    private final List<ColumnSpec> specs;

    public RowBatches(Iterator<InternalRow> rows, StructType schema) {
        this.rows = rows;
        this.fields = schema.fields();
        this.specs = SparkSchemas.columns(schema);
    }

    @Override
    protected @Nullable Batch computeNext() {
        Batch batch = new Batch(specs);
        while (!batch.isFull() && rows.hasNext()) {
            InternalRow row = rows.next();
            for (int i = 0; i < fields.length; i++) {
                add(row, i, fields[i].dataType(), batch.column(i));
            }
            batch.endRow();
        }
        return batch.rows() == 0 ? endOfData() : batch;
    }

    /** Adds one of a row's values to a column. */
    public static void add(InternalRow row, int i, DataType type, BatchColumn column) {
        if (row.isNullAt(i)) {
            column.addNull();
            return;
        }
        switch (column.type()) {
            case TEXT -> column.addBytes(row.getUTF8String(i).getBytes());
            case BINARY -> column.addBytes(row.getBinary(i));
            case BOOLEAN -> column.addLong(row.getBoolean(i) ? 1 : 0);
            case INT, DATE -> column.addLong(row.getInt(i));
            case LONG, TIMESTAMP, LOCAL_TIMESTAMP -> column.addLong(row.getLong(i));
            case FLOAT -> column.addDouble(row.getFloat(i));
            case DOUBLE -> column.addDouble(row.getDouble(i));
            case DECIMAL -> column.addBytes(unscaled(row, i, (DecimalType) type));
            case OBJECT -> column.addObject(InternalRow.copyValue(row.get(i, type)));
        }
    }

    private static byte[] unscaled(InternalRow row, int i, DecimalType type) {
        int scale = type.scale();
        byte[] digits = row.getDecimal(i, type.precision(), scale)
                .toJavaBigDecimal()
                .setScale(scale, RoundingMode.UNNECESSARY)
                .unscaledValue()
                .toByteArray();
        byte[] padded = new byte[ValueType.DECIMAL_BYTES];
        Arrays.fill(padded, (byte) (digits[0] >> 7));
        System.arraycopy(digits, 0, padded, padded.length - digits.length, digits.length);
        return padded;
    }
}
