package io.tickyard.uploads;

import static org.apache.spark.sql.functions.array_join;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.to_json;
import static org.apache.spark.sql.functions.unix_micros;

import io.tickyard.connector.SparkColumns;
import io.tickyard.jobs.Inputs;
import io.tickyard.market.Ranges;
import io.tickyard.market.ReadMode;
import io.tickyard.platform.spark.DataFrames;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.series.SortedRuns;
import io.tickyard.uploads.text.JsonFields;
import io.tickyard.uploads.text.RecordBytes;
import io.tickyard.uploads.values.Notation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Rows whose columns have types: an uploaded Parquet file, a job's result or a table. Where those types are the wanted
 * ones and every value is good, the rows pass straight through. Otherwise they are written as JSON and read as a file
 * would be, so that the same rules and the same rejects apply.
 */
final class TypedSource implements Source {
    private static final Map<String, String> EXACT_TIMES = Map.of(
            "timestampFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
            "timestampNTZFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSS");

    private final ReadContext context;
    private final StructType schema;
    private final Inputs.Input input;

    /** A field without parsing: its value, and when that value would be malformed. */
    private record Direct(Column value, Column bad) {
        static Direct of(Column value) {
            return new Direct(value, lit(false));
        }
    }

    TypedSource(ReadContext context, Inputs.Input input) {
        this.context = context;
        this.schema = input.schema();
        this.input = input;
    }

    /** Columns go by position from here on, since names such as {@code S} and {@code s} clash in Spark. */
    private Dataset<Row> numbered() {
        return input.rows()
                .get()
                .toDF(IntStream.range(0, schema.size()).mapToObj(i -> "c" + i).toArray(String[]::new));
    }

    @Override
    public Map<String, String> metadata() {
        return input.metadata();
    }

    @Override
    public Optional<Ranges> held(String symbol) {
        return Optional.ofNullable(input.held()).map(held -> held.apply(symbol));
    }

    @Override
    public Optional<List<Batches.Source>> inOrder(List<Field> fields) throws IOException {
        Optional<StoredFields> stored = StoredFields.of(fields, SparkColumns.specs(schema))
                .filter(fitting -> context.options().dialect().nulls().isEmpty());
        Optional<SortedRuns> runs = stored.isEmpty()
                ? Optional.empty()
                : input.runs().apply(stored.get().columns());
        return runs.isEmpty()
                ? Optional.empty()
                : Optional.of(runs.get().parts(context.spark()).stream()
                        .map(stored.get()::from)
                        .toList());
    }

    @Override
    public Optional<ColumnNames> header() {
        return Optional.of(columns());
    }

    @Override
    public ColumnNames columns() {
        return new ColumnNames(List.of(schema.fieldNames()), true);
    }

    @Override
    public Optional<DataType> type(int column) {
        return Optional.of(schema.apply(column).dataType());
    }

    @Override
    public Reading readAll(Map<Integer, String> names) {
        return Reading.of(
                context,
                numbered()
                        .select(names.entrySet().stream()
                                .map(name -> column(name.getKey()).as(name.getValue()))
                                .toArray(Column[]::new)),
                List.of());
    }

    @Override
    public Reading read(List<Field> fields) {
        Dataset<Row> rows = numbered();
        List<Column> values = new ArrayList<>();
        Column anyBad = lit(false);
        for (Field field : fields) {
            Direct direct = field.isPresent() ? direct(field) : Direct.of(lit(null));
            if (direct == null) {
                return asText(rows, fields);
            }
            values.add(direct.value.cast(field.type()).as(field.name()));
            anyBad = anyBad.or(
                    field.required() ? direct.bad.or(column(field.column()).isNull()) : direct.bad);
        }
        boolean plain = context.options().readMode() != ReadMode.PERMISSIVE
                && context.options().dialect().nulls().isEmpty();
        return plain && inFewTasks(rows.filter(anyBad)).isEmpty()
                ? Reading.of(context, rows.select(values.toArray(Column[]::new)), List.of())
                : asText(rows, fields);
    }

    private @Nullable Direct direct(Field field) {
        Column value = column(field.column());
        DataType type = schema.apply(field.column()).dataType();
        boolean whole = type.equals(DataTypes.LongType) || type.equals(DataTypes.IntegerType);
        boolean text = type instanceof StringType;
        return switch (field.meaning()) {
            case PLAIN -> type.equals(field.type()) ? Direct.of(value) : null;
            case SYMBOL -> text ? new Direct(value, not(value.rlike(Field.CLEAN_SYMBOL.pattern()))) : null;
            case CONDITIONS -> conditions(value, type);
            case IDENTIFIER -> whole ? Direct.of(value) : null;
            case PRICE, QUANTITY ->
                whole || type.equals(DataTypes.DoubleType) || type instanceof DecimalType
                        ? number(value, field.meaning() == Field.Meaning.PRICE ? -Double.MAX_VALUE : 0)
                        : null;
            case NANOSECONDS, WALL_CLOCK ->
                type.equals(DataTypes.TimestampType)
                        ? new Direct(
                                unix_micros(value).multiply(1000),
                                value.lt(lit(EARLIEST)).or(value.gt(lit(LATEST))))
                        : null;
        };
    }

    private static @Nullable Direct conditions(Column value, DataType type) {
        if (type instanceof ArrayType list && list.elementType() instanceof StringType) {
            return Direct.of(array_join(value, ","));
        }
        return type instanceof StringType ? new Direct(value, value.startsWith("[")) : null;
    }

    /** Spark orders NaN above every number, so the upper bound excludes it too. */
    private static Direct number(Column value, double least) {
        return new Direct(value, value.lt(least).or(value.gt(Double.MAX_VALUE)));
    }

    private Reading asText(Dataset<Row> rows, List<Field> fields) {
        List<String> names = List.of(schema.fieldNames());
        List<String> keys = ColumnNames.distinct(names);
        Column object = struct(IntStream.range(0, keys.size())
                .mapToObj(i -> column(i).as(keys.get(i)))
                .toArray(Column[]::new));
        JavaRDD<RecordBytes> numbered = DataFrames.rows(inFewTasks(rows).select(to_json(object, EXACT_TIMES)))
                .map(row -> row.getUTF8String(0).copy().getBytes())
                .zipWithIndex()
                .map(row -> RecordBytes.of(row._2() + 1, row._1()));
        Notation inText = context.options().dialect().notation();
        List<Notation> notations = Stream.of(schema.fields())
                .map(field -> field.dataType() instanceof StringType ? inText : Notation.POINT)
                .toList();
        return Reading.of(
                context, new Records(numbered, names, new JsonFields(keys), notations, "row"), fields, List.of());
    }

    private Dataset<Row> inFewTasks(Dataset<Row> frame) {
        return frame.coalesce(context.spark().cores());
    }

    private static Column column(int index) {
        return col("c" + index);
    }
}
