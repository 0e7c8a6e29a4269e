package io.tickyard.alpaca.pages;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.market.Column;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.LocalDate;

/** Reads one JSON value into its column, exactly or not at all: nothing is rounded, wrapped or coerced. */
final class FieldReader {
    private final Column column;
    private final ColumnBuffer buffer;
    private final Rfc3339 times;

    FieldReader(Column column, ColumnBuffer buffer, Rfc3339 times) {
        this.column = column;
        this.buffer = buffer;
        this.times = times;
    }

    /** Consumes the value that the parser is on, and says whether the column holds it. Timestamps go in as nanos. */
    boolean read(JsonParser json, int row) throws IOException {
        JsonToken token = json.currentToken();
        if (token == JsonToken.VALUE_NULL) {
            return true;
        }
        boolean held = !buffer.has(row)
                && switch (column.type()) {
                    case DOUBLE -> token.isNumeric() && readDouble(json, row);
                    case LONG -> token.isNumeric() && readLong(json, row);
                    case BOOLEAN -> token.isBoolean() && readBoolean(json, row);
                    case TIMESTAMP -> token == JsonToken.VALUE_STRING && readTime(json, row);
                    case DATE -> token == JsonToken.VALUE_STRING && readDate(json, row);
                    case TEXT -> readText(json, row);
                    case TEXT_LIST -> token == JsonToken.START_ARRAY ? readList(json, row) : readText(json, row);
                };
        if (!held) {
            json.skipChildren();
        }
        return held;
    }

    /** The same for a value of a tree, which may be missing. */
    boolean read(JsonNode value, int row) throws IOException {
        try (JsonParser json = value.traverse()) {
            return value.isMissingNode() || json.nextToken() == null || read(json, row);
        }
    }

    /** Why {@link #read} refuses a value. */
    String fault() {
        return column.name() + (column.key() == null ? "" : " (" + column.key() + ")") + " is not "
                + switch (column.type()) {
                    case DOUBLE -> "one number that fits a double";
                    case LONG -> "one whole number that fits a signed 64-bit integer";
                    case BOOLEAN -> "true or false";
                    case TIMESTAMP -> "one RFC 3339 time with at most nine fraction digits";
                    case DATE -> "a date, YYYY-MM-DD";
                    case TEXT -> "one string";
                    case TEXT_LIST -> "one string or list of strings";
                };
    }

    private boolean readDouble(JsonParser json, int row) throws IOException {
        double value = json.getDoubleValue();
        if (Double.isInfinite(value) || (value == 0 && !isWrittenAsZero(json))) {
            return false;
        }
        buffer.setDouble(row, value);
        return true;
    }

    private static boolean isWrittenAsZero(JsonParser json) throws IOException {
        char[] text = json.getTextCharacters();
        int end = json.getTextOffset() + json.getTextLength();
        for (int i = json.getTextOffset(); i < end && text[i] != 'e' && text[i] != 'E'; i++) {
            if (text[i] >= '1' && text[i] <= '9') {
                return false;
            }
        }
        return true;
    }

    private boolean readLong(JsonParser json, int row) throws IOException {
        if (json.hasToken(JsonToken.VALUE_NUMBER_INT) && json.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
            buffer.set(row, json.getLongValue());
            return true;
        }
        try {
            buffer.set(row, json.getDecimalValue().longValueExact());
            return true;
        } catch (ArithmeticException | NumberFormatException e) {
            return false;
        }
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

    private boolean readText(JsonParser json, int row) throws IOException {
        int start = buffer.textEnd();
        if (!append(json)) {
            return false;
        }
        buffer.set(row, buffer.textSince(start));
        return true;
    }

    private boolean readList(JsonParser json, int row) throws IOException {
        int start = buffer.textEnd();
        boolean held = true;
        for (int item = 0; json.nextToken() != JsonToken.END_ARRAY; item++) {
            if (item > 0) {
                buffer.append((byte) ',');
            }
            held &= append(json);
            json.skipChildren();
        }
        if (held) {
            buffer.set(row, buffer.textSince(start));
        }
        return held;
    }

    private boolean append(JsonParser json) throws IOException {
        if (!json.hasToken(JsonToken.VALUE_STRING)) {
            return false;
        }
        buffer.append(json.getTextCharacters(), json.getTextOffset(), json.getTextLength());
        return true;
    }
}
