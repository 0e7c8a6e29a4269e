package io.tickyard.storage.columns;

/** The types of a batch's columns. */
public enum ValueType {
    TEXT,
    BINARY,
    BOOLEAN,
    INT,
    LONG,
    FLOAT,
    DOUBLE,
    /** The unscaled value, in {@link #DECIMAL_BYTES} bytes, big-endian. */
    DECIMAL,
    /** Days since the epoch. */
    DATE,
    /** Microseconds since the epoch. */
    TIMESTAMP,
    LOCAL_TIMESTAMP,
    /** Any other of Spark's values, such as a list, which only a table can store. */
    OBJECT;

    public static final int DECIMAL_BYTES = 16;

    public boolean isBytes() {
        return this == TEXT || this == BINARY || this == DECIMAL;
    }

    public boolean isWhole() {
        return this == INT || this == LONG;
    }

    public boolean isNumber() {
        return isWhole() || this == FLOAT || this == DOUBLE || this == DECIMAL;
    }

    public boolean isTime() {
        return this == TIMESTAMP || this == LOCAL_TIMESTAMP;
    }
}
