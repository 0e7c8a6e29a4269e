package io.tickyard.uploads.typed;

import static org.apache.spark.sql.functions.array_join;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.to_json;
import static org.apache.spark.sql.functions.unix_micros;

import io.tickyard.engine.DataFrames;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.SparkSchemas;
import io.tickyard.engine.scan.SeriesTasks;
import io.tickyard.jobs.Inputs;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Ranges;
import io.tickyard.market.ReadMode;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.series.SortedRuns;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.uploads.rows.ColumnNames;
import io.tickyard.uploads.rows.DateVote;
import io.tickyard.uploads.rows.Field;
import io.tickyard.uploads.rows.InputRows;
import io.tickyard.uploads.rows.ReadContext;
import io.tickyard.uploads.rows.Records;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.Samples;
import io.tickyard.uploads.syntax.JsonFields;
import io.tickyard.uploads.syntax.RawRecord;
import io.tickyard.uploads.syntax.RecordBytes;
import io.tickyard.uploads.values.Notation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.MapFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DatetimeType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;

/**
 * Rows whose columns have types: an uploaded Parquet or Arrow file, a job's result or a table. Where those types are the wanted
 * ones and every value is good, the rows pass straight through. Otherwise they are written as JSON and read as a file
 * would be, so that the same rules and the same rejects apply.
 */
public final class TypedSource implements RowSource {
    public static final Map<String, String> EXACT_TIMES = Map.of(
            "timestampFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX",
            "timestampNTZFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSSSS");

    private final ReadContext context;
    private final StructType schema;
    private final Inputs.Input input;
    private final String name;
    private final FoundFormat found;
    private final List<String> keys;
    private final ColumnNames columns;

    /** @param format what it is, as a dry run tells */
    public TypedSource(ReadContext context, Inputs.Input given, String format, String name) {
        List<InternalRow> first = context.dry()
                ? DataFrames.rows(given.rows().get()).map(InternalRow::copy).take(ReadContext.DRY_RECORDS + 1)
                : List.of();
        this.context = context;
        this.schema = given.schema();
        this.name = name;
        this.found = new FoundFormat(format, null, first.size() <= ReadContext.DRY_RECORDS);
        this.input = context.dry()
                ? only(first.subList(0, Math.min(first.size(), ReadContext.DRY_RECORDS)), given, context.spark())
                : given;

        this.keys = ColumnNames.distinct(List.of(schema.fieldNames()));
        this.columns = new ColumnNames(
                List.of(schema.fieldNames()),
                true,
                new Samples(
                        this::firstRecords,
                        new JsonFields(keys),
                        keys.size(),
                        context.options().dialect().nulls()));
    }

    private static Inputs.Input only(List<InternalRow> rows, Inputs.Input of, SparkEngine spark) {
        JavaRDD<InternalRow> inOneTask =
                spark.spread(List.<List<InternalRow>>of(new ArrayList<>(rows))).flatMap(List::iterator);
        return Inputs.Input.of(DataFrames.of(spark.session(), inOneTask, of.schema()), of.metadata());
    }

    private List<RawRecord> firstRecords() {
        return asJson(numbered().limit(Samples.RECORDS)).as(Encoders.STRING()).collectAsList().stream()
                .map(text -> RawRecord.of(0, text))
                .toList();
    }

    private Dataset<Row> asJson(Dataset<Row> rows) {
        return rows.select(to_json(
                struct(IntStream.range(0, keys.size())
                        .mapToObj(i -> DataFrames.number(i).as(keys.get(i)))
                        .toArray(Column[]::new)),
                EXACT_TIMES));
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public FoundFormat found() {
        return found;
    }

    @Override
    public Set<String> distinct(int column, Shortening shorten, int most) {
        return new LinkedHashSet<>(numbered()
                .select(DataFrames.number(column).cast(DataTypes.StringType))
                .na()
                .drop()
                .as(Encoders.STRING())
                .map((MapFunction<String, String>) shorten::apply, Encoders.STRING())
                .distinct()
                .takeAsList(most));
    }

    private Dataset<Row> numbered() {
        return DataFrames.numbered(input.rows().get());
    }

    @Override
    public Map<String, String> metadata() {
        return input.metadata();
    }

    @Override
    public List<Warning> doubts(Predicate<String> symbols, Ranges times) {
        return input.doubts().apply(symbols, times);
    }

    @Override
    public Optional<Ranges> held(String symbol) {
        return Optional.ofNullable(input.held()).map(held -> held.apply(symbol));
    }

    @Override
    public Optional<List<Batches.Source>> inOrder(List<Field> fields) throws IOException {
        List<String> order = SeriesKey.among(SparkSchemas.columns(schema));
        if (!fit(fields) || !fields.stream().allMatch(field -> isAsStored(field, order))) {
            return Optional.empty();
        }
        TypedFields stored = new TypedFields(fields, field -> columns.names().get(field.column()));
        Optional<SortedRuns> runs = input.runs().apply(stored.columns());
        return runs.isEmpty()
                ? Optional.empty()
                : Optional.of(SeriesTasks.parts(context.spark(), runs.get()).stream()
                        .map(stored::from)
                        .toList());
    }

    /** Whether it needs no cast and, if it is the symbol or the time, is the column by which the files are sorted. */
    private boolean isAsStored(Field field, List<String> order) {
        if (ColumnSpec.names(SeriesKey.COLUMNS).contains(field.name())) {
            return order.contains(field.name())
                    ? field.column() == columns.names().indexOf(field.name())
                    : !field.isPresent();
        }
        return !field.isPresent() || !(typeOf(field) instanceof DecimalType || typeOf(field) instanceof ArrayType);
    }

    private boolean fit(List<Field> fields) {
        return context.options().dialect().nulls().isEmpty()
                && fields.stream().allMatch(field -> !field.isPresent() || TypedFields.fits(field, typeOf(field)));
    }

    private DataType typeOf(Field field) {
        return schema.apply(field.column()).dataType();
    }

    @Override
    public Optional<ColumnNames> header() {
        return Optional.of(columns());
    }

    @Override
    public ColumnNames columns() {
        return columns;
    }

    @Override
    public Optional<DataType> type(int column) {
        return Optional.of(schema.apply(column).dataType());
    }

    @Override
    public InputRows readAll(Map<Integer, String> names) {
        Column[] wanted = names.entrySet().stream()
                .map(column -> DataFrames.number(column.getKey()).as(column.getValue()))
                .toArray(Column[]::new);
        return InputRows.of(context, numbered().select(wanted));
    }

    @Override
    public InputRows read(List<Field> fields) throws InterruptedException {
        Dataset<Row> rows = numbered();
        if (context.options().readMode() == ReadMode.PERMISSIVE || !fit(fields) || !areSound(rows, fields)) {
            return asText(rows, fields);
        }
        return InputRows.of(
                context, rows.select(fields.stream().map(this::asRead).toArray(Column[]::new)));
    }

    private boolean areSound(Dataset<Row> rows, List<Field> fields) {
        List<Field> doubted = fields.stream()
                .filter(field -> field.isPresent() && TypedFields.needsCheck(field))
                .toList();
        if (doubted.isEmpty()) {
            return true;
        }
        TypedFields check = new TypedFields(doubted, Field::name);
        Column[] values =
                doubted.stream().map(field -> value(field).as(field.name())).toArray(Column[]::new);
        return DataFrames.batches(inFewTasks(rows.select(values)))
                        .filter(batch -> !check.accepts(batch))
                        .count()
                == 0;
    }

    private Column asRead(Field field) {
        Column value = !field.isPresent()
                ? lit(null)
                : field.isTimeInNanoseconds() ? unix_micros(value(field)).multiply(1000) : value(field);
        return value.cast(field.type()).as(field.name());
    }

    /** In a type that {@link TypedFields} takes. */
    private Column value(Field field) {

        Column value = DataFrames.number(field.column());
        return typeOf(field) instanceof ArrayType
                ? array_join(value, ",")
                : typeOf(field) instanceof DecimalType ? value.cast(field.type()) : value;
    }

    private InputRows asText(Dataset<Row> rows, List<Field> fields) throws InterruptedException {
        JavaRDD<RecordBytes> numbered = DataFrames.rows(asJson(inFewTasks(rows)))
                .map(row -> row.getUTF8String(0).copy().getBytes())
                .zipWithIndex()
                .map(row -> RecordBytes.of(row._2() + 1, row._1()));

        Notation inText = context.options().dialect().notation();
        List<Notation> notations = Stream.of(schema.fields())
                .map(field -> field.dataType() instanceof StringType ? inText : Notation.POINT)
                .toList();
        DateVote dates = DateVote.of(
                context,
                Records.of(numbered, columns.names(), new JsonFields(keys), notations, "row"),
                columns.samples(),
                fields.stream()
                        .mapToInt(Field::dateColumn)
                        .filter(column ->
                                column != Field.ABSENT && !(schema.apply(column).dataType() instanceof DatetimeType)),
                true);
        return InputRows.of(context, dates.records(), fields, dates.warnings());
    }

    private Dataset<Row> inFewTasks(Dataset<Row> frame) {
        return frame.coalesce(context.spark().cores());
    }
}
