package io.tickyard.uploads.typed;

import com.google.common.base.Utf8;
import io.tickyard.errors.TickyardException;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.Timestamp;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.arrow.vector.BaseFixedWidthVector;
import org.apache.arrow.vector.BaseIntVector;
import org.apache.arrow.vector.DateDayVector;
import org.apache.arrow.vector.DateMilliVector;
import org.apache.arrow.vector.DecimalVector;
import org.apache.arrow.vector.FieldVector;
import org.apache.arrow.vector.Float4Vector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.IntVector;
import org.apache.arrow.vector.UInt8Vector;
import org.apache.arrow.vector.VariableWidthFieldVector;
import org.apache.arrow.vector.complex.LargeListVector;
import org.apache.arrow.vector.complex.StructVector;
import org.apache.arrow.vector.dictionary.DictionaryProvider;
import org.apache.arrow.vector.types.TimeUnit;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.DictionaryEncoding;
import org.apache.kafka.common.utils.Time;
import org.apache.parquet.io.api.Binary;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * An Arrow column as Spark holds it. Spark's own reader takes only the types that Spark writes, which leaves out the
 * dictionaries of pandas, the views of Polars, unsigned numbers, and most units of time.
 *
 * @param value of a row that is not null
 */
record ArrowValues(FieldVector vector, DataType type, IntFunction<?> value) {
    @Nullable
    Object get(int row) {
        return vector.isNull(row) ? null : value.apply(row);
    }

    static ArrowValues of(FieldVector vector, DictionaryProvider dictionaries) {
        DictionaryEncoding encoding = vector.getField().getDictionary();
        if (encoding != null) {
            ArrowValues entries = of(dictionaries.lookup(encoding.getId()).getVector(), dictionaries);
            return new ArrowValues(
                    vector,
                    entries.type,
                    row -> entries.get(Math.toIntExact(((BaseIntVector) vector).getValueAsLong(row))));
        }
        ArrowType type = vector.getField().getType();
        return switch (type.getTypeID()) {
            case Null, Utf8, LargeUtf8, Utf8View ->
                new ArrowValues(
                        vector,
                        DataTypes.StringType,
                        row -> UTF8String.fromBytes(((VariableWidthFieldVector) vector).get(row)));
            case Binary, LargeBinary, BinaryView, FixedSizeBinary ->
                new ArrowValues(vector, DataTypes.BinaryType, vector::getObject);
            case Bool -> new ArrowValues(vector, DataTypes.BooleanType, vector::getObject);
            case Int, FloatingPoint, Decimal -> number(vector);
            case Date, Time, Timestamp -> time(vector);
            case List, LargeList, Struct ->
                nested(
                        vector,
                        vector.getChildrenFromFields().stream()
                                .map(child -> of(child, dictionaries))
                                .toList());
            default -> throw unknown(vector);
        };
    }

    private static ArrowValues number(FieldVector vector) {
        if (vector instanceof UInt8Vector unsigned) {
            return new ArrowValues(
                    vector,
                    DataTypes.createDecimalType(20, 0),
                    row -> Decimal.apply(new BigDecimal(unsigned.getObjectNoOverflow(row)), 20, 0));
        } else if (vector instanceof IntVector) {
            return new ArrowValues(vector, DataTypes.IntegerType, vector::getObject);
        } else if (vector instanceof BaseIntVector whole) {
            return new ArrowValues(vector, DataTypes.LongType, whole::getValueAsLong);
        } else if (vector instanceof Float8Vector || vector instanceof Float4Vector) {
            return new ArrowValues(
                    vector,
                    vector instanceof Float8Vector ? DataTypes.DoubleType : DataTypes.FloatType,
                    vector::getObject);
        } else if (vector instanceof DecimalVector exact
                && exact.getScale() >= 0
                && exact.getScale() <= exact.getPrecision()) {
            return new ArrowValues(
                    vector,
                    DataTypes.createDecimalType(exact.getPrecision(), exact.getScale()),
                    row -> Decimal.apply(exact.getObject(row), exact.getPrecision(), exact.getScale()));
        }
        throw unknown(vector);
    }

    private static ArrowValues time(FieldVector vector) {
        ArrowType type = vector.getField().getType();
        if (vector instanceof DateDayVector) {
            return new ArrowValues(vector, DataTypes.DateType, vector::getObject);
        } else if (vector instanceof DateMilliVector days) {
            return new ArrowValues(
                    vector, DataTypes.DateType, row -> Math.toIntExact(Math.floorDiv(days.get(row), 86_400_000L)));
        } else if (type instanceof ArrowType.Timestamp time) {
            long nanos = nanos(time.getUnit());
            return new ArrowValues(
                    vector,
                    time.getTimezone() == null || time.getTimezone().isEmpty()
                            ? DataTypes.TimestampNTZType
                            : DataTypes.TimestampType,
                    row -> nanos == 1
                            ? Math.floorDiv(count(vector, row), 1000)
                            : Math.multiplyExact(count(vector, row), nanos / 1000));
        }
        long nanos = nanos(((ArrowType.Time) type).getUnit());
        return new ArrowValues(
                vector,
                DataTypes.StringType,
                row -> UTF8String.fromString(
                        DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(count(vector, row) * nanos))));
    }

    private static long nanos(TimeUnit unit) {
        return switch (unit) {
            case SECOND -> 1_000_000_000;
            case MILLISECOND -> 1_000_000;
            case MICROSECOND -> 1000;
            case NANOSECOND -> 1;
        };
    }

    private static long count(FieldVector times, int row) {
        return ((BaseFixedWidthVector) times).getTypeWidth() == Long.BYTES
                ? times.getDataBuffer().getLong(8L * row)
                : times.getDataBuffer().getInt(4L * row);
    }

    private static ArrowValues nested(FieldVector vector, List<ArrowValues> children) {
        if (vector instanceof StructVector) {
            return new ArrowValues(
                    vector,
                    DataTypes.createStructType(children.stream()
                            .map(child -> DataTypes.createStructField(child.vector.getName(), child.type, true))
                            .toList()),
                    row -> new GenericInternalRow(
                            children.stream().map(child -> child.get(row)).toArray()));
        }
        IntUnaryOperator offset = vector instanceof LargeListVector
                ? row -> Math.toIntExact(vector.getOffsetBuffer().getLong(8L * row))
                : row -> vector.getOffsetBuffer().getInt(4L * row);
        ArrowValues items = children.get(0);
        return new ArrowValues(
                vector,
                DataTypes.createArrayType(items.type),
                row -> new GenericArrayData(IntStream.range(
                                offset.applyAsInt(row),
                                Objects.checkIndex(offset.applyAsInt(row + 1), items.vector.getValueCount() + 1))
                        .mapToObj(items::get)
                        .toArray()));
    }

    private static TickyardException unknown(FieldVector vector) {
        return TickyardException.unreadable("The column " + TickyardException.quote(vector.getName())
                + " has the Arrow type " + vector.getField().getType()
                + ", which is not read. Convert it, or save the file as Parquet.");
    }
}
