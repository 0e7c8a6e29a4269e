package io.tickyard.uploads;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * A column to be read, and where its values come from.
 *
 * @param column the place in the input; {@link #ABSENT} makes it all null
 * @param dateColumn for a time, the column that may hold its date; or {@link #ABSENT}
 * @param required whether a record without it is malformed
 */
public record Field(String name, DataType type, Meaning meaning, int column, int dateColumn, boolean required)
        implements Serializable {
    public static final int ABSENT = -1;

    static final int LONGEST_SYMBOL = 100;

    /** A symbol that parsing would neither change nor refuse. */
    static final Pattern CLEAN_SYMBOL = Pattern.compile("\\A(?! )[^\\x00-\\x1F]{1," + LONGEST_SYMBOL + "}(?<! )\\z");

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
        /** A time, as nanoseconds since 1970. */
        NANOSECONDS,
        /** The same for the time on an exchange's clock, which is taken as it stands, as if it were UTC. */
        WALL_CLOCK
    }

    public static Field plain(String name, DataType type, int column) {
        return new Field(name, type, Meaning.PLAIN, column, ABSENT, false);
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

    public static StructType schema(List<Field> fields) {
        return new StructType(fields.stream()
                .map(field -> DataTypes.createStructField(field.name, field.type, true))
                .toArray(StructField[]::new));
    }
}
