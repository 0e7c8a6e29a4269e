package io.tickyard.engine;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** A movable view of one row of a {@link Batch}, which any Spark code can read. */
public final class BatchRow extends GenericInternalRow {
    private static final long serialVersionUID = 1;

    private final Batch batch;
    private int row;

    public BatchRow(Batch batch) {
        super(0);
        this.batch = batch;
    }

    /** All rows, through one object. */
    public static Iterator<InternalRow> over(Batch batch) {
        BatchRow view = new BatchRow(batch);
        return IntStream.range(0, batch.rows())
                .<InternalRow>mapToObj(view::moveTo)
                .iterator();
    }

    public BatchRow moveTo(int index) {
        row = index;
        return this;
    }

    @Override
    public int numFields() {
        return batch.width();
    }

    @Override
    public boolean isNullAt(int ordinal) {
        return batch.column(ordinal).isNull(row);
    }

    @Override
    public long getLong(int ordinal) {
        return batch.column(ordinal).number(row);
    }

    @Override
    public double getDouble(int ordinal) {
        return batch.column(ordinal).real(row);
    }

    @Override
    public @Nullable Object genericGet(int ordinal) {
        BatchColumn column = batch.column(ordinal);
        ColumnSpec spec = batch.spec(ordinal);
        return column.isNull(row)
                ? null
                : switch (column.type()) {
                    case TEXT -> UTF8String.fromBytes(column.bytes(), column.offsets()[row], column.length(row));
                    case BOOLEAN -> (Object) (column.number(row) != 0);
                    case INT, DATE -> (Object) (int) column.number(row);
                    case FLOAT -> (Object) (float) column.real(row);
                    case DECIMAL -> Decimal.apply(column.decimal(row, spec.scale()), spec.precision(), spec.scale());
                    default -> column.value(row);
                };
    }

    @Override
    public @Nullable Object[] values() {
        return IntStream.range(0, numFields()).mapToObj(this::genericGet).toArray();
    }

    @Override
    public void setNullAt(int ordinal) {
        update(ordinal, null);
    }

    @Override
    public void update(int ordinal, @Nullable Object value) {
        throw new UnsupportedOperationException("A batch's rows are only read");
    }
}
