package io.tickyard.streams.flatten;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.tickyard.alpaca.pages.FastJson;
import io.tickyard.market.Column;
import io.tickyard.storage.columns.BatchColumn;
import java.io.IOException;
import java.math.BigDecimal;

/**
 * The value of one key of the message being read. What a key means depends on {@code T}, which may come last, so the
 * value is held until the message ends. One instance serves every message.
 */
final class MessageValue {
    private static final int LONGEST_TEXT = 1024;

    private enum Shape {
        NULL,
        WHOLE,
        FRACTION,
        TEXT,
        LIST,
        OTHER
    }

    private final byte[] text = new byte[LONGEST_TEXT];
    private long message = -1;
    private Shape shape = Shape.NULL;
    private int length;
    private long whole;
    private double real;

    /** Consumes the value that the parser is on. A key that comes twice in one message has no usable value. */
    void read(JsonParser json, long messageNumber) throws IOException {
        length = 0;
        Shape found = switch (json.currentToken()) {
            case VALUE_NULL -> Shape.NULL;
            case VALUE_STRING -> append(json) ? Shape.TEXT : Shape.OTHER;
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> readNumber(json);
            case START_ARRAY -> readList(json);
            default -> {
                json.skipChildren();
                yield Shape.OTHER;
            }
        };
        hold(found, messageNumber);
    }

    /** The same for the usual form. It takes 100.0 for a fraction, so a whole column sends that to the full parser. */
    void read(FastJson json, long messageNumber) {
        Shape found;
        if (json.isAt('"')) {
            length = json.stringInto(text, 0);
            found = Shape.TEXT;
        } else if (json.skip('[')) {
            readItems(json);
            found = Shape.LIST;
        } else if (json.skipNull()) {
            found = Shape.NULL;
        } else if (json.isAtFraction()) {
            real = json.decimal();
            found = Shape.FRACTION;
        } else {
            whole = json.whole();
            real = (double) whole;
            found = Shape.WHOLE;
        }
        hold(found, messageNumber);
    }

    private void readItems(FastJson json) {
        length = 0;
        if (!json.skip(']')) {
            length = json.stringInto(text, 0);
            while (json.skip(',')) {
                text[length] = ',';
                length = json.stringInto(text, length + 1);
            }
            json.expect(']');
        }
    }

    private void hold(Shape found, long messageNumber) {
        shape = message == messageNumber ? Shape.OTHER : found;
        message = messageNumber;
    }

    private Shape readNumber(JsonParser json) throws IOException {
        if (json.hasToken(JsonToken.VALUE_NUMBER_INT) && json.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
            whole = json.getLongValue();
            real = (double) whole;
            return Shape.WHOLE;
        }
        real = json.getDoubleValue();
        if (Double.isInfinite(real)) {
            return Shape.OTHER;
        }
        if (real != Math.rint(real)) {
            return Shape.FRACTION;
        }
        // Such as 100.0. Only its digits can tell whether it is exactly whole, or was too small for a double.
        try {
            whole = new BigDecimal(json.getText()).longValueExact();
            return Shape.WHOLE;
        } catch (ArithmeticException | NumberFormatException e) {
            return real == 0 ? Shape.OTHER : Shape.FRACTION;
        }
    }

    private Shape readList(JsonParser json) throws IOException {
        boolean held = true;
        for (int item = 0; json.nextToken() != JsonToken.END_ARRAY; item++) {
            if (item > 0 && length < LONGEST_TEXT) {
                text[length++] = ',';
            }
            held &= json.hasToken(JsonToken.VALUE_STRING) && append(json);
            json.skipChildren();
        }
        return held ? Shape.LIST : Shape.OTHER;
    }

    private boolean append(JsonParser json) throws IOException {
        char[] characters = json.getTextCharacters();
        int offset = json.getTextOffset();
        int count = json.getTextLength();
        if (length + count >= LONGEST_TEXT) {
            return false;
        }
        int bits = 0;
        for (int i = 0; i < count; i++) {
            bits |= characters[offset + i];
            text[length + i] = (byte) characters[offset + i];
        }
        if (bits >= 0x80) {
            byte[] encoded = json.getText().getBytes(UTF_8);
            count = encoded.length;
            if (length + count >= LONGEST_TEXT) {
                return false;
            }
            System.arraycopy(encoded, 0, text, length, count);
        }
        length += count;
        return true;
    }

    boolean isIn(long messageNumber) {
        return message == messageNumber && shape != Shape.NULL;
    }

    /** The value if it is a whole number, and otherwise 0. */
    long whole() {
        return shape == Shape.WHOLE ? whole : 0;
    }

    /** The value's length in bytes if it is a string, and otherwise 0. */
    int textLength() {
        return shape == Shape.TEXT ? length : 0;
    }

    byte firstByte() {
        return text[0];
    }

    String text() {
        return new String(text, 0, textLength(), UTF_8);
    }

    /** Writes the value exactly, or returns false: nothing is rounded or coerced. */
    boolean write(BatchColumn column, Column.Type type) {
        if (type == Column.Type.LONG && shape == Shape.WHOLE) {
            column.addLong(whole);
        } else if (type == Column.Type.DOUBLE && (shape == Shape.WHOLE || shape == Shape.FRACTION)) {
            column.addDouble(real);
        } else if ((type == Column.Type.TEXT && shape == Shape.TEXT)
                || (type == Column.Type.TEXT_LIST && (shape == Shape.TEXT || shape == Shape.LIST))) {
            column.addBytes(text, 0, length);
        } else {
            return false;
        }
        return true;
    }
}
