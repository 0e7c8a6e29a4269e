package io.tickyard.uploads;

import io.tickyard.engine.SparkSchemas;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.ReadAhead;
import io.tickyard.storage.sorting.SeriesKey;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;

/** Takes fields a column at a time from sorted files that already have them. It holds values to what parsing would. */
public final class StoredFields implements Serializable {
    private static final long serialVersionUID = 1;
    private static final long EARLIEST = TimeRange.nanos(Source.EARLIEST) / 1000;
    private static final long LATEST = TimeRange.nanos(Source.LATEST) / 1000;

    @SuppressWarnings("serial") // An immutable list.
    private final List<Field> fields;

    @SuppressWarnings("serial")
    private final List<ColumnSpec> stored;

    /** The rows are not as they seemed, and have to be read and sorted like any others. */
    public static final class Unfit extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private StoredFields(List<Field> fields, List<ColumnSpec> stored) {
        this.fields = List.copyOf(fields);
        this.stored = List.copyOf(stored);
    }

    /** Empty unless each field's column is of a fitting type, and the symbol and time are those by which files are sorted. */
    static Optional<StoredFields> of(List<Field> fields, List<ColumnSpec> stored) {
        List<String> keys = SeriesKey.among(stored);
        boolean fit = fields.stream().allMatch(field -> {
            ColumnSpec column = field.isPresent() ? stored.get(field.column()) : null;
            boolean key = keys.contains(field.name());
            if (!field.isAsWritten()) {
                return false;
            }
            if (ColumnSpec.names(SeriesKey.COLUMNS).contains(field.name())) {
                return column == null ? !key : key && column.name().equals(field.name());
            }
            return column == null || fits(field, column.type());
        });
        return fit ? Optional.of(new StoredFields(fields, stored)) : Optional.empty();
    }

    private static boolean fits(Field field, ValueType type) {
        return switch (field.meaning()) {
            case PRICE, QUANTITY -> type.isWhole() || type == ValueType.DOUBLE;
            case IDENTIFIER -> type.isWhole();
            default ->
                type
                        == SparkSchemas.columns(Field.schema(List.of(field)))
                                .get(0)
                                .type();
        };
    }

    /** The names of those that it reads. */
    List<String> columns() {
        return fields.stream()
                .filter(Field::isPresent)
                .map(field -> stored.get(field.column()).name())
                .distinct()
                .toList();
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
            throw e.code() == ErrorCode.TABLE_MISMATCH ? new Unfit() : e;
        }
    }

    private Batch convert(Batch rows) {
        List<ColumnSpec> specs = new ArrayList<>();
        List<BatchColumn> columns = new ArrayList<>();
        for (Field field : fields) {
            if (field.isPresent()) {
                BatchColumn column =
                        convert(field, rows.column(stored.get(field.column()).name()));
                specs.add(new ColumnSpec(field.name(), column.type()));
                columns.add(column);
            }
        }
        return new Batch(specs, columns, rows.rows());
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
            throw new Unfit();
        }
    }
}
