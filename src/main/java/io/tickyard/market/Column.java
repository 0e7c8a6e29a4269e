package io.tickyard.market;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One column of a dataset.
 *
 * @param key the field of Alpaca's record that it is copied from; null where the value is derived or never sent
 */
public record Column(String name, Type type, @Nullable String key) implements Serializable {
    public static final Column SYMBOL = new Column("symbol", Type.TEXT, null);
    public static final Column TIME = new Column("time", Type.TIMESTAMP, "t");
    public static final Column TIME_NS = new Column("time_ns", Type.LONG, null);
    public static final Column CORRUPT_RECORD = new Column("_corrupt_record", Type.TEXT, null);

    /** Alpaca's id of a record that has versions. */
    public static final String ID = "id";

    /** When a record that has no time of its own was first read. */
    public static final String FIRST_SEEN = "first_seen";

    /** A record's fields that have no column, as JSON. */
    public static final String OTHER_FIELDS = "other_fields";

    /** How a value is held. */
    public enum Type {
        TEXT,
        /** Text that Alpaca may send as a list, which is joined by commas. */
        TEXT_LIST,
        DOUBLE,
        LONG,
        BOOLEAN,
        /** Microseconds since the epoch, in UTC. */
        TIMESTAMP,
        DATE
    }
}
