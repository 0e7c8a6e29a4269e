package io.tickyard.streams.flatten;

import io.tickyard.market.AssetClass;
import io.tickyard.market.Column;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Builds one kind's row from the fields of a message. */
final class EventRowWriter {
    private final EventKind kind;
    private final Column[] columns;

    /** Null for the times: that of the event, in two units, and that of its receipt. */
    private final @Nullable MessageValue[] sources;

    private final boolean[] required;
    private final int nanosOrdinal;

    EventRowWriter(EventKind kind, AssetClass assetClass, Function<String, MessageValue> fields) {
        List<Column> all = kind.columns(assetClass);
        this.kind = kind;
        this.columns = all.toArray(Column[]::new);
        this.sources = new MessageValue[columns.length];
        this.required = new boolean[columns.length];
        for (int i = 0; i < columns.length; i++) {
            String key = i == 0 ? "S" : columns[i].key();
            sources[i] = key == null || i == Fingerprint.TIME ? null : fields.apply(key);
            required[i] = kind.requires(columns[i]);
        }
        this.nanosOrdinal = all.indexOf(Column.TIME_NS);
    }

    /** Adds the message's row to {@code events}, or returns why it has none. */
    @Nullable
    String add(long message, long nanos, long received, int repeat, Events.Builder events) {
        Batch batch = events.batch(kind);
        for (int i = 0; i < columns.length; i++) {
            MessageValue field = sources[i];
            BatchColumn column = batch.column(i);
            if (field == null) {
                column.addLong(
                        i == Fingerprint.TIME ? Math.floorDiv(nanos, 1000) : i == nanosOrdinal ? nanos : received);
            } else if (!field.isIn(message) && !required[i]) {
                column.addNull();
            } else if (!field.isIn(message) || !field.write(column, columns[i].type())) {
                batch.truncate(batch.rows());
                return name(i) + (field.isIn(message) ? " is not " + expectation(columns[i]) : " is missing");
            }
        }
        events.add(kind, kind.isBar() ? EventKeys.NO_TWINS : repeat);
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
