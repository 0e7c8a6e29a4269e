package io.tickyard.uploads.typed;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.ReadAhead;
import io.tickyard.uploads.rows.Field;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.UnfitRows;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.io.function.IOSupplier;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;

/**
 * The one check of columns that already have their fields' types. It only accepts, a column at a time: rows with a value that it
 * doubts go to {@link FieldParser}, which reads or refuses them as it would a file's.
 */
final class TypedFields implements Serializable {
    private static final long serialVersionUID = 1;
    private static final long EARLIEST = TimeRange.nanos(RowSource.EARLIEST) / 1000;
    private static final long LATEST = TimeRange.nanos(RowSource.LATEST) / 1000;

    @SuppressWarnings("serial") // An immutable list.
    private final List<Field> fields;

    @SuppressWarnings("serial")
    private final List<String> columns;

    /** @param column gives the name of a field's column in the batches */
    TypedFields(List<Field> fields, Function<Field, String> column) {
        this.fields = fields.stream().filter(Field::isPresent).toList();
        this.columns = this.fields.stream().map(column).toList();
    }

    /** Whether a column of this type holds the field's values as they are meant, once decimals are doubles and lists are joined. */
    static boolean fits(Field field, DataType type) {
        boolean whole = type.equals(DataTypes.LongType) || type.equals(DataTypes.IntegerType);
        return field.isAsWritten()
                && switch (field.meaning()) {
                    case PLAIN -> type.equals(field.type());
                    case SYMBOL -> type instanceof StringType;
                    case CONDITIONS ->
                        (type instanceof ArrayType list ? list.elementType() : type) instanceof StringType;
                    case IDENTIFIER -> whole;
                    case PRICE, QUANTITY, SIGNED_QUANTITY ->
                        whole || type.equals(DataTypes.DoubleType) || type instanceof DecimalType;
                    case NANOSECONDS, WALL_CLOCK -> type.equals(DataTypes.TimestampType);
                };
    }

    /** Whether a value of the right type can still be wrong. */
    static boolean needsCheck(Field field) {
        return field.required()
                || (field.meaning() != Field.Meaning.PLAIN && field.meaning() != Field.Meaning.IDENTIFIER);
    }

    /** The names of those that it reads. */
    List<String> columns() {
        return columns.stream().distinct().toList();
    }

    boolean accepts(Batch rows) {
        try {
            Batch unused = convert(rows);
            return true;
        } catch (UnfitRows e) {
            return false;
        }
    }

    /** The files are decoded on a thread of their own. */
    Batches.Source from(Batches.Source merged) {
        return () -> {
            Batches rows = new ReadAhead(unfitIfOutOfOrder(merged::open));
            return new Batches() {
                @Override
                public @Nullable Batch next() throws IOException {
                    Batch batch = unfitIfOutOfOrder(rows::next);
                    return batch == null ? null : convert(batch);
                }

                @Override
                public void close() throws IOException {
                    rows.close();
                }
            };
        };
    }

    private static <T extends @Nullable Object> T unfitIfOutOfOrder(IOSupplier<T> read) throws IOException {
        try {
            return read.get();
        } catch (TickyardException e) {
            throw e.code() == ErrorCode.TABLE_MISMATCH ? new UnfitRows() : e;
        }
    }

    private Batch convert(Batch rows) {
        List<ColumnSpec> specs = new ArrayList<>();
        List<BatchColumn> values = new ArrayList<>();
        for (int i = 0; i < fields.size(); i++) {
            values.add(convert(fields.get(i), rows.column(columns.get(i))));
            specs.add(new ColumnSpec(fields.get(i).name(), values.get(i).type()));
        }
        return new Batch(specs, values, rows.rows());
    }

    private static BatchColumn convert(Field field, BatchColumn column) {
        require(!field.required() || !column.hasNulls());
        return switch (field.meaning()) {
            case PLAIN, IDENTIFIER -> column;
            case SYMBOL -> symbols(column);
            case CONDITIONS -> conditions(column);
            case PRICE -> numbers(column, -Double.MAX_VALUE);
            case QUANTITY, SIGNED_QUANTITY -> numbers(column, 0);
            case NANOSECONDS, WALL_CLOCK -> nanos(column);
        };
    }

    private static BatchColumn symbols(BatchColumn column) {
        for (int row = 0; row < column.rows(); row = column.endOfRun(row, column.rows())) {
            require(Field.CLEAN_SYMBOL.matcher(column.text(row)).matches());
        }
        return column;
    }

    private static BatchColumn conditions(BatchColumn column) {
        byte[] bytes = column.bytes();
        for (int at = column.offsets()[column.rows()] - 1; at >= 0; at--) {
            require(bytes[at] != '[');
        }
        return column;
    }

    private static BatchColumn numbers(BatchColumn column, double least) {
        boolean whole = column.type().isWhole();
        long[] bits = whole ? new long[column.rows()] : column.numbers();
        for (int row = 0; row < column.rows(); row++) {
            double value = whole ? (double) column.number(row) : column.real(row);
            require(value >= least && value <= Double.MAX_VALUE);
            if (whole) {
                bits[row] = Double.doubleToRawLongBits(value);
            }
        }
        return whole ? column.withDoubles(bits) : column;
    }

    private static BatchColumn nanos(BatchColumn micros) {
        long[] nanos = new long[micros.rows()];
        for (int row = 0; row < nanos.length; row++) {
            require(micros.number(row) >= EARLIEST && micros.number(row) <= LATEST);
            nanos[row] = micros.number(row) * 1000;
        }
        return BatchColumn.ofNumbers(ValueType.LONG, new BitSet(), nanos);
    }

    private static void require(boolean sound) {
        if (!sound) {
            throw new UnfitRows();
        }
    }
}
