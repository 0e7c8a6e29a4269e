package io.tickyard.alpaca.pages;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.alpaca.json.ExactValue;
import io.tickyard.alpaca.json.Rfc3339;
import io.tickyard.market.Column;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.LocalDate;

/** Reads one JSON value into its column, exactly or not at all: nothing is rounded, wrapped or coerced. */
final class FieldReader {
    private final Column column;
    private final Column.Type type;
    private final ColumnBuffer buffer;
    private final Rfc3339 times;
    private final ExactValue value;

    FieldReader(Column column, ColumnBuffer buffer, Rfc3339 times) {
        this.column = column;
        this.type = column.type();
        this.buffer = buffer;
        this.times = times;
        this.value = new ExactValue(buffer.texts());
    }

    /** Consumes the value that the parser is on, and says whether the column holds it. Timestamps go in as nanos. */
    boolean read(JsonParser json, int row) throws IOException {
        JsonToken token = json.currentToken();
        if (token == JsonToken.VALUE_NULL) {
            return true;
        }
        boolean held = !buffer.has(row)
                && switch (type) {
                    case BOOLEAN -> token.isBoolean() && readBoolean(json, row);
                    case TIMESTAMP -> token == JsonToken.VALUE_STRING && readTime(json, row);
                    case DATE -> token == JsonToken.VALUE_STRING && readDate(json, row);
                    case DOUBLE, LONG, TEXT, TEXT_LIST -> readValue(json, row);
                };
        if (!held) {
            json.skipChildren();
        }
        return held;
    }

    /** The same for a value of a tree, which may be missing. */
    boolean read(JsonNode node, int row) throws IOException {
        try (JsonParser json = node.traverse()) {
            return node.isMissingNode() || json.nextToken() == null || read(json, row);
        }
    }

    /** Why {@link #read} refuses a value. */
    String fault() {
        return column.name() + (column.key() == null ? "" : " (" + column.key() + ")") + " is not "
                + switch (type) {
                    case DOUBLE -> "one number that fits a double";
                    case LONG -> "one whole number that fits a signed 64-bit integer";
                    case BOOLEAN -> "true or false";
                    case TIMESTAMP -> "one RFC 3339 time with at most nine fraction digits";
                    case DATE -> "a date, YYYY-MM-DD";
                    case TEXT -> "one string";
                    case TEXT_LIST -> "one string or list of strings";
                };
    }

    private boolean readValue(JsonParser json, int row) throws IOException {
        value.read(json);
        if (!value.fits(type)) {
            return false;
        }
        buffer.set(row, value.bits(type));
        return true;
    }

    private boolean readBoolean(JsonParser json, int row) throws IOException {
        buffer.set(row, json.getBooleanValue() ? 1 : 0);
        return true;
    }

    private boolean readTime(JsonParser json, int row) throws IOException {
        long nanos = times.parse(json.getTextCharacters(), json.getTextOffset(), json.getTextLength());
        if (nanos == Rfc3339.INVALID) {
            return false;
        }
        buffer.set(row, nanos);
        return true;
    }

    private boolean readDate(JsonParser json, int row) throws IOException {
        try {
            LocalDate date = LocalDate.parse(json.getText());
            if (date.getYear() < 0 || date.getYear() > 9999) {
                return false;
            }
            buffer.set(row, date.toEpochDay());
            return true;
        } catch (DateTimeException e) {
            return false;
        }
    }
}
