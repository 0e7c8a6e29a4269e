package io.tickyard.storage.tables;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.engine.SparkSchemas;
import io.tickyard.storage.columns.ColumnSpec;
import java.util.stream.Stream;
import org.apache.iceberg.Schema;
import org.apache.iceberg.spark.SparkSchemaUtil;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Storage sees a table's types as Spark does. */
class TableColumnsTest {
    static Stream<Type> types() {
        Stream<Type> primitives = Stream.of(("boolean int long float double date timestamp timestamptz string uuid"
                                + " binary fixed[4] decimal(12,3) variant unknown")
                        .split(" "))
                .map(Types::fromTypeName);
        return Stream.concat(
                primitives,
                Stream.of(
                        Types.ListType.ofRequired(1, Types.LongType.get()),
                        Types.MapType.ofOptional(1, 2, Types.StringType.get(), Types.DecimalType.of(5, 0)),
                        Types.StructType.of(
                                Types.NestedField.required(1, "Last price", Types.DoubleType.get()),
                                Types.NestedField.optional(
                                        2, "times", Types.ListType.ofOptional(3, Types.TimestampType.withoutZone())))));
    }

    @ParameterizedTest
    @MethodSource("types")
    void aTypeHasSparksNameAndSparksFormInABatch(Type type) {
        Schema table = new Schema(Types.NestedField.optional(9, "value", type));
        ColumnSpec sparks = SparkSchemas.columns(SparkSchemaUtil.convert(table)).get(0);

        assertThat(TableColumns.sqlName(type))
                .isEqualTo(SparkSchemaUtil.convert(type).catalogString());
        assertThat(TableColumns.specs(table))
                .usingRecursiveFieldByFieldElementComparatorIgnoringFields("objectType")
                .containsExactly(sparks.withId(9));
    }

    @Test
    void columnsKeepEveryTypeOfSparks() {
        StructType schema = StructType.fromDDL("a TINYINT, b DECIMAL(9, 2), c MAP<STRING, ARRAY<STRUCT<`x y`: INT>>>,"
                + " d INTERVAL DAY, e STRING COLLATE UTF8_LCASE, f VOID, g VARIANT, h TIMESTAMP_NTZ, i INTERVAL");

        assertThat(SparkSchemas.of(SparkSchemas.columns(schema))).isEqualTo(schema);
    }
}
