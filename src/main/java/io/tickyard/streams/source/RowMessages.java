package io.tickyard.streams.source;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.tickyard.alpaca.live.LiveMessage;
import io.tickyard.market.Column;
import io.tickyard.market.Dataset;
import io.tickyard.market.TimeRange;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a dataset's rows back into the messages that the live stream would have sent. */
final class RowMessages {
    private static final JsonFactory JSON = new JsonFactory();

    private final String type;
    private final List<Column> fields;
    private final RepeatNumbers twins = new RepeatNumbers();

    RowMessages(Dataset dataset) {
        this.type = typeOf(dataset);
        this.fields = dataset.columns().stream()
                .filter(column -> column.key() != null && !column.equals(Column.TIME))
                .toList();
    }

    /** The {@code T} of a dataset's messages. */
    static String typeOf(Dataset dataset) {
        return dataset.kind().label().substring(0, 1);
    }

    /** The columns that a message needs beside its symbol and time. */
    List<Column> fields() {
        return fields;
    }

    /**
     * Writes the next message. Each symbol's rows must come in time order.
     *
     * @param values in the order of {@link #fields}; numbers, nulls, or anything whose text is the value
     */
    LiveMessage next(String symbol, long time, List<? extends @Nullable Object> values) {
        StringWriter text = new StringWriter(160);
        try (JsonGenerator json = JSON.createGenerator(text)) {
            json.writeStartObject();
            json.writeStringField("T", type);
            json.writeStringField("S", symbol);
            for (int i = 0; i < fields.size(); i++) {
                write(json, fields.get(i), values.get(i));
            }
            if (time != LiveMessage.NO_TIME) {
                json.writeStringField("t", TimeRange.instant(time).toString());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return twins.number(new LiveMessage(type, symbol, time, text.toString()));
    }

    private static void write(JsonGenerator json, Column column, @Nullable Object value) throws IOException {
        if (value == null) {
            return;
        }
        json.writeFieldName(column.key());
        if (value instanceof Double number) {
            json.writeNumber(number);
        } else if (value instanceof Long number) {
            json.writeNumber(number);
        } else if (column.type() == Column.Type.TEXT_LIST) {
            String[] items = value.toString().isEmpty()
                    ? new String[0]
                    : value.toString().split(",", -1);
            json.writeArray(items, 0, items.length);
        } else {
            json.writeString(value.toString());
        }
    }
}
