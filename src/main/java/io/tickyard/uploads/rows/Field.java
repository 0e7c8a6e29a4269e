package io.tickyard.uploads.rows;

import io.tickyard.engine.SparkSchemas;
import io.tickyard.storage.columns.ColumnSpec;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;

/**
 * A column to be read, and where its values come from.
 *
 * @param column the place in the input; {@link #ABSENT} makes it all null
 * @param partner the column that may hold a time's date, or a symbol's suffix; or {@link #ABSENT}
 * @param required whether a record without it is malformed
 * @param divisor of a price that is written scaled; else 1
 */
public record Field(
        String name, DataType type, Meaning meaning, int column, int partner, boolean required, long divisor)
        implements Serializable {
    public static final int ABSENT = -1;

    static final int LONGEST_SYMBOL = 100;

    /** A symbol that parsing would neither change nor refuse. */
    public static final Pattern CLEAN_SYMBOL =
            Pattern.compile("\\A(?! )[^\\x00-\\x1F]{1," + LONGEST_SYMBOL + "}(?<! )\\z");

    /** What is asked of a value beyond its type. */
    public enum Meaning {
        PLAIN,
        /** Text without white space around it. */
        SYMBOL,
        /** Text in which a list is joined by commas. */
        CONDITIONS,
        /** Text in which a whole number, of any length, has no leading zeros. */
        IDENTIFIER,
        /** A finite number. */
        PRICE,
        /** A finite number that is not negative. */
        QUANTITY,
        /** A finite number, whose sign is dropped. */
        SIGNED_QUANTITY,
        /** A time, as nanoseconds since 1970. */
        NANOSECONDS,
        /** The same for the time on an exchange's clock, which is taken as it stands, as if it were UTC. */
        WALL_CLOCK
    }

    public Field(String name, DataType type, Meaning meaning, int column, boolean required) {
        this(name, type, meaning, column, ABSENT, required, 1);
    }

    public static Field plain(String name, DataType type, int column) {
        return new Field(name, type, Meaning.PLAIN, column, false);
    }

    public Field with(int partnerColumn) {
        return new Field(name, type, meaning, column, partnerColumn, required, divisor);
    }

    public Field dividedBy(long scale) {
        return new Field(name, type, meaning, column, partner, required, scale);
    }

    /** Whether a value is that of its column, and only needs checking. */
    public boolean isAsWritten() {
        return partner == ABSENT && divisor == 1 && meaning != Meaning.SIGNED_QUANTITY;
    }

    public boolean isTimeInNanoseconds() {
        return meaning == Meaning.NANOSECONDS || meaning == Meaning.WALL_CLOCK;
    }

    /** The column in which its date stands, if it is a date or a time. */
    public int dateColumn() {
        boolean dated = isTimeInNanoseconds()
                || Set.of(DataTypes.DateType, DataTypes.TimestampType, DataTypes.TimestampNTZType)
                        .contains(type);
        return !dated ? ABSENT : partner == ABSENT ? column : partner;
    }

    public boolean isPresent() {
        return column != ABSENT;
    }

    /** Whether values of this type can be read from text. */
    public static boolean canHold(DataType type) {
        return type instanceof NumericType
                || Set.of(
                                DataTypes.StringType,
                                DataTypes.BooleanType,
                                DataTypes.BinaryType,
                                DataTypes.DateType,
                                DataTypes.TimestampType,
                                DataTypes.TimestampNTZType)
                        .contains(type);
    }

    /** By column of the input, what it is read as. */
    public static Map<Integer, String> roles(List<Field> fields) {
        Map<Integer, String> roles = new TreeMap<>();
        fields.forEach(field -> roles.putIfAbsent(field.column, field.name));
        fields.forEach(
                field -> roles.putIfAbsent(field.partner, field.meaning == Meaning.SYMBOL ? "symbol_suffix" : "date"));
        roles.remove(ABSENT);
        return roles;
    }

    public ColumnSpec spec() {
        return SparkSchemas.column(DataTypes.createStructField(name, type, true));
    }

    public static List<ColumnSpec> columns(List<Field> fields) {
        return fields.stream().map(Field::spec).toList();
    }
}
