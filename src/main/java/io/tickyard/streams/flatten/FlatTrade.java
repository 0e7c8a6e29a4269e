package io.tickyard.streams.flatten;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Column;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Writes a trade in the form that consumers of the flattened topic read. What the trade lacks is left out. */
final class FlatTrade {
    private static final JsonFactory JSON = new JsonFactory();
    private static final List<String> KEYS = List.of("i", "x", "p", "s", "t", "c", "z", "tks");

    private final List<Column> columns;
    private final int[] ordinals;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    FlatTrade(AssetClass assetClass) {
        this.columns = EventKind.TRADES.columns(assetClass);
        List<@Nullable String> keys =
                columns.stream().<@Nullable String>map(Column::key).toList();
        this.ordinals = KEYS.stream()
                .mapToInt(keys::indexOf)
                .filter(ordinal -> ordinal >= 0)
                .toArray();
    }

    byte[] key(InternalRow trade) {
        return trade.getUTF8String(0).getBytes();
    }

    byte[] value(InternalRow trade) throws IOException {
        bytes.reset();
        try (JsonGenerator json = JSON.createGenerator(bytes)) {
            json.writeStartObject();
            json.writeStringField("T", "t");
            json.writeStringField("S", trade.getString(0));
            for (int ordinal : ordinals) {
                if (!trade.isNullAt(ordinal)) {
                    write(json, trade, ordinal);
                }
            }
        }
        return bytes.toByteArray();
    }

    private void write(JsonGenerator json, InternalRow trade, int ordinal) throws IOException {
        Column column = columns.get(ordinal);
        json.writeFieldName(ordinal == Fingerprint.TIME ? "timestamp" : column.key());
        switch (column.type()) {
            case TIMESTAMP -> json.writeNumber(Math.floorDiv(trade.getLong(ordinal), 1000));
            case LONG -> json.writeNumber(trade.getLong(ordinal));
            case DOUBLE -> json.writeNumber(trade.getDouble(ordinal));
            case TEXT_LIST -> {
                String joined = trade.getString(ordinal);
                String[] items = joined.isEmpty() ? new String[0] : joined.split(",", -1);
                json.writeArray(items, 0, items.length);
            }
            default -> json.writeString(trade.getString(ordinal));
        }
    }
}
