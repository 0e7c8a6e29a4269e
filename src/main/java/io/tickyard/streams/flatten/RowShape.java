package io.tickyard.streams.flatten;

import io.tickyard.market.AssetClass;
import io.tickyard.market.Column;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.catalyst.expressions.codegen.UnsafeRowWriter;
import org.jspecify.annotations.Nullable;

/** Builds one kind's row from the fields of a message. */
final class RowShape {
    private final EventKind kind;
    private final Column[] columns;
    private final @Nullable Field[] sources;
    private final boolean[] required;
    private final int nanosOrdinal;
    private final int receivedOrdinal;
    private final UnsafeRowWriter row;
    private final Fingerprint fingerprint;

    RowShape(EventKind kind, AssetClass assetClass, Function<String, Field> fields) {
        List<Column> all = kind.columns(assetClass);
        this.kind = kind;
        this.columns = all.toArray(Column[]::new);
        this.sources = new Field[columns.length];
        this.required = new boolean[columns.length];
        for (int i = 0; i < columns.length; i++) {
            String key = i == 0 ? "S" : columns[i].key();
            sources[i] = key == null || i == Fingerprint.TIME ? null : fields.apply(key);
            required[i] = kind.requires(columns[i]);
        }
        this.nanosOrdinal = all.indexOf(Column.TIME_NS);
        this.receivedOrdinal = all.indexOf(EventKind.RECEIVED);
        this.row = new UnsafeRowWriter(columns.length, 256);
        this.fingerprint = new Fingerprint(kind, assetClass);
    }

    /** Adds the message's row to {@code events}, or returns why it has none. */
    @Nullable
    String add(long message, long nanos, long received, int repeat, Decoded.Builder events) {
        row.reset();
        row.zeroOutNullBytes();
        for (int i = 0; i < columns.length; i++) {
            Field field = sources[i];
            if (field == null) {
                continue;
            }
            if (!field.isIn(message)) {
                if (required[i]) {
                    return name(i) + " is missing";
                }
                row.setNullAt(i);
            } else if (!field.write(row, i, columns[i].type())) {
                return name(i) + " is not " + expectation(columns[i]);
            }
        }
        row.write(Fingerprint.TIME, Math.floorDiv(nanos, 1000));
        if (nanosOrdinal >= 0) {
            row.write(nanosOrdinal, nanos);
        }
        if (receivedOrdinal >= 0) {
            row.write(receivedOrdinal, received);
        }
        UnsafeRow built = row.getRow();
        events.add(kind, built, fingerprint.of(built), kind.isBar() ? Keys.NO_TWINS : repeat);
        return null;
    }

    private String name(int ordinal) {
        return columns[ordinal].name() + " (" + columns[ordinal].key() + ")";
    }

    private static String expectation(Column column) {
        return switch (column.type()) {
            case DOUBLE -> "one number";
            case LONG ->
                "one whole number that fits a signed 64-bit integer"
                        + (column.name().matches(".*size|volume")
                                ? "; fractional sizes need the assetClass crypto"
                                : "");
            case TEXT_LIST -> "one short string or list of strings";
            default -> "one short string";
        };
    }
}
