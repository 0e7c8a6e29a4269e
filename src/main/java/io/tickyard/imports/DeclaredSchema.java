package io.tickyard.imports;

import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Choices;
import io.tickyard.market.ReadMode;
import io.tickyard.uploads.rows.ColumnNames;
import io.tickyard.uploads.rows.Field;
import io.tickyard.uploads.rows.ReadOptions;
import io.tickyard.uploads.values.DateForms;
import io.tickyard.uploads.values.TimeReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** A request's {@code schema}. Its columns are found in the input by name, or by position if that has no header. */
record DeclaredSchema(StructType columns) {
    private static final int LONGEST = 100_000;
    private static final String DATE = "date";
    private static final String NANOSECONDS = "_ns";
    private static final String CORRUPT_RECORD = io.tickyard.market.Column.CORRUPT_RECORD.name();

    /** The schema's columns in one input. */
    record Match(List<Field> fields, List<Warning> warnings) {}

    static DeclaredSchema parse(String ddl, ReadOptions options) {
        StructType columns = new StructType();
        Set<String> names = new HashSet<>();
        for (StructField field : fields(ddl)) {
            DataType type = field.dataType() instanceof StringType ? DataTypes.StringType : field.dataType();
            if (!Field.canHold(type)) {
                throw TickyardException.invalid(
                        "schema",
                        field.toDDL(),
                        "use STRING, BOOLEAN, a type of number, DATE, TIMESTAMP, TIMESTAMP_NTZ or"
                                + " BINARY. STRING keeps a nested value as JSON");
            }
            if (!names.add(field.name().toLowerCase(Locale.ROOT))) {
                throw TickyardException.invalid("schema", field.name(), "two columns have this name; rename one");
            }
            // Spark's users declare this column; here the read mode adds it.
            if (!field.name().equals(CORRUPT_RECORD) || options.readMode() != ReadMode.PERMISSIVE) {
                columns = columns.add(field.name(), type, field.nullable());
            }
        }
        for (String name : options.columns().keySet()) {
            if (!names.contains(name.toLowerCase(Locale.ROOT)) && !name.equals(DATE)) {
                throw Choices.unknown(
                        "key in columns (the schema's names come first)", name, List.of(columns.fieldNames()));
            }
        }
        if (columns.isEmpty()) {
            throw TickyardException.invalid("schema", ddl, "name at least one column");
        }
        return new DeclaredSchema(columns);
    }

    private static StructField[] fields(String ddl) {
        if (ddl.length() > LONGEST) {
            throw TickyardException.invalid("schema", ddl, "use at most " + LONGEST + " characters");
        }
        try {
            return StructType.fromDDL(ddl).fields();
        } catch (Exception e) {
            String cause = e instanceof SparkThrowable
                    ? String.valueOf(e.getMessage())
                            .strip()
                            .replaceFirst("(?s)^\\[[\\w.]+] (.{0,200}?)\\.? SQLSTATE.*", "$1. ")
                    : "";
            throw TickyardException.invalid(
                    "schema",
                    ddl,
                    (cause.length() > 210 ? "" : cause)
                            + "Use names and types, as in: symbol STRING, `last price` DOUBLE");
        }
    }

    /** @param sparse whether a column can be absent just because no record has a value for it, as in JSON */
    Match match(ColumnNames input, Map<String, String> mapping, boolean sparse) {
        if (!input.named() && mapping.isEmpty() && input.names().size() != columns.size()) {
            throw TickyardException.unreadable(
                    "The file has no header and " + input.names().size() + " columns, but schema has " + columns.size()
                            + ". Declare them all, or give their numbers in columns.");
        }
        List<Field> fields = new ArrayList<>();
        for (StructField column : columns.fields()) {
            int place = input.named() || !mapping.isEmpty() ? input.find(column.name(), mapping) : fields.size();
            Field field = field(column, place, fields);
            if (Set.of(DataTypes.TimestampType, DataTypes.TimestampNTZType).contains(column.dataType())) {
                field = withDate(field, input, mapping);
            }
            if (!field.isPresent() && (field.required() || !(sparse || "".equals(mapping.get(column.name()))))) {
                throw input.missing(column.name());
            }
            fields.add(field);
        }
        if (fields.stream().noneMatch(Field::isPresent)) {
            throw input.missing(fields.get(0).name());
        }
        return new Match(fields, warnings(input, fields));
    }

    /** Times of day take their dates from the column of those. Together they stand for a timestamp of any name. */
    private static Field withDate(Field field, ColumnNames input, Map<String, String> mapping) {
        Predicate<String> clock = value -> DateForms.isClock(value) || TimeReader.isPackedClock(value);
        List<Integer> dates = input.candidates(DATE, mapping, column -> column != field.column());
        List<Integer> times = field.isPresent() || mapping.containsKey(field.name())
                ? List.of(field.column())
                : input.candidates("time", Map.of(), any -> true);
        boolean joined = dates.size() == 1
                && times.size() == 1
                && (mapping.containsKey(DATE) || input.samples().mostly(times.get(0), clock));
        return joined && times.get(0) != Field.ABSENT
                ? new Field(field.name(), field.type(), field.meaning(), times.get(0), field.required())
                        .with(dates.get(0))
                : field;
    }

    /** A column such as {@code time_ns}, which the input lacks, is the time before it in nanoseconds. */
    private static Field field(StructField column, int place, List<Field> earlier) {
        String name = column.name();
        if (place == Field.ABSENT && column.dataType().equals(DataTypes.LongType)) {
            for (Field time : earlier) {
                if (time.type().equals(DataTypes.TimestampType) && name.equals(time.name() + NANOSECONDS)) {
                    return new Field(name, DataTypes.LongType, Field.Meaning.NANOSECONDS, time.column(), false)
                            .with(time.partner());
                }
            }
        }
        boolean conditions = name.equals("conditions") && column.dataType().equals(DataTypes.StringType);
        return new Field(
                name,
                column.dataType(),
                conditions ? Field.Meaning.CONDITIONS : Field.Meaning.PLAIN,
                place,
                !column.nullable());
    }

    private static List<Warning> warnings(ColumnNames input, List<Field> fields) {
        List<String> unused = input.unusedBy(fields);

        List<String> absent = fields.stream()
                .filter(field -> !field.isPresent())
                .map(Field::name)
                .toList();
        List<Warning> warnings = new ArrayList<>();
        if (!unused.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.COLUMNS_LEFT_OUT,
                    "Not in schema, and so left out: " + ColumnNames.quoted(unused) + "."));
        }
        if (!absent.isEmpty()) {
            warnings.add(new Warning(
                    WarningCode.COLUMNS_EMPTY,
                    "Not in the input, and so all null: " + ColumnNames.quoted(absent) + "."));
        }
        return warnings;
    }
}
