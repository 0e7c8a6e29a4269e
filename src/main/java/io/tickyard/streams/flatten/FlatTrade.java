package io.tickyard.streams.flatten;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Column;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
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

    byte[] key(Batch trades, int row) {
        return trades.column(Fingerprint.SYMBOL).binary(row);
    }

    byte[] value(Batch trades, int row) throws IOException {
        bytes.reset();
        try (JsonGenerator json = JSON.createGenerator(bytes)) {
            json.writeStartObject();
            json.writeStringField("T", "t");
            json.writeStringField("S", trades.column(Fingerprint.SYMBOL).text(row));
            for (int ordinal : ordinals) {
                if (!trades.column(ordinal).isNull(row)) {
                    write(json, ordinal, trades.column(ordinal), row);
                }
            }
        }
        return bytes.toByteArray();
    }

    private void write(JsonGenerator json, int ordinal, BatchColumn values, int row) throws IOException {
        Column column = columns.get(ordinal);
        json.writeFieldName(ordinal == Fingerprint.TIME ? "timestamp" : column.key());
        switch (column.type()) {
            case TIMESTAMP -> json.writeNumber(Math.floorDiv(values.number(row), 1000));
            case LONG -> json.writeNumber(values.number(row));
            case DOUBLE -> json.writeNumber(values.real(row));
            case TEXT_LIST -> {
                String joined = values.text(row);
                String[] items = joined.isEmpty() ? new String[0] : joined.split(",", -1);
                json.writeArray(items, 0, items.length);
            }
            default -> json.writeString(values.text(row));
        }
    }
}
