package io.tickyard.alpaca.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.JsonTokenId;
import io.tickyard.market.Column;
import java.io.IOException;
import java.math.BigDecimal;

/**
 * The JSON value that was read last, and the columns that hold it exactly: nothing is rounded, wrapped or coerced. A list
 * of strings is held as one text, with commas.
 */
public class ExactValue {
    // Each kind of value is the set of the column types that hold it, with a bit for each.
    private static final int WHOLE = bit(Column.Type.LONG) | bit(Column.Type.DOUBLE);
    private static final int FRACTION = bit(Column.Type.DOUBLE);
    private static final int TEXT = bit(Column.Type.TEXT) | bit(Column.Type.TEXT_LIST);
    private static final int LIST = bit(Column.Type.TEXT_LIST);
    private static final int OTHER = 0;
    private static final int NULL = Integer.MIN_VALUE;

    private final TextPool texts;
    private int kind = NULL;
    /** A whole number, or the place of a text. */
    private long bits;

    private double real;

    /** The strings that it reads are added to {@code texts}. */
    public ExactValue(TextPool texts) {
        this.texts = texts;
    }

    /** Consumes the value that the parser is on. */
    public void read(JsonParser json) throws IOException {
        kind = switch (json.currentTokenId()) {
            case JsonTokenId.ID_NULL -> NULL;
            case JsonTokenId.ID_NUMBER_INT, JsonTokenId.ID_NUMBER_FLOAT -> readNumber(json);
            case JsonTokenId.ID_STRING -> readString(json);
            case JsonTokenId.ID_START_ARRAY -> readList(json);
            default -> {
                json.skipChildren();
                yield OTHER;
            }
        };
    }

    /** The same for the usual form. It takes 100.0 for a fraction, so a whole column sends that to the full parser. */
    public void read(FastJson json) {
        if (json.isAt('"')) {
            bits = json.text(texts);
            kind = TEXT;
        } else if (json.isAt('[')) {
            bits = json.list(texts);
            kind = LIST;
        } else if (json.skipNull()) {
            kind = NULL;
        } else {
            kind = readNumber(json);
        }
    }

    private int readNumber(FastJson json) {
        long whole = json.wholeUnlessFraction();
        if (whole >= 0) {
            return hold(whole);
        }
        real = json.decimal();
        return FRACTION;
    }

    private int hold(long whole) {
        bits = whole;
        real = (double) whole;
        return WHOLE;
    }

    private int readNumber(JsonParser json) throws IOException {
        if (json.hasToken(JsonToken.VALUE_NUMBER_INT) && json.getNumberType() != JsonParser.NumberType.BIG_INTEGER) {
            return hold(json.getLongValue());
        }
        real = json.getDoubleValue();
        if (Double.isInfinite(real)) {
            return OTHER;
        }
        if (real != Math.rint(real)) {
            return FRACTION;
        }
        // Such as 100.0. Only its digits can tell whether it is exactly whole, or was too small for a double.
        try {
            bits = new BigDecimal(json.getText()).longValueExact();
            return WHOLE;
        } catch (ArithmeticException | NumberFormatException e) {
            return real == 0 ? OTHER : FRACTION;
        }
    }

    private int readString(JsonParser json) throws IOException {
        bits = texts.add(json.getTextCharacters(), json.getTextOffset(), json.getTextLength());
        return TEXT;
    }

    private int readList(JsonParser json) throws IOException {
        int start = texts.end();
        int found = LIST;
        for (int item = 0; json.nextToken() != JsonToken.END_ARRAY; item++) {
            if (item > 0) {
                texts.addComma();
            }
            if (json.hasToken(JsonToken.VALUE_STRING)) {
                readString(json);
            } else {
                json.skipChildren();
                found = OTHER;
            }
        }
        bits = texts.placeSince(start);
        return found;
    }

    public boolean isNull() {
        return kind == NULL;
    }

    /** Always false for times, dates and booleans, which the caller reads. */
    public boolean fits(Column.Type type) {
        return (kind & bit(type)) != 0;
    }

    @SuppressWarnings("EnumOrdinal") // The bits are never stored.
    private static int bit(Column.Type type) {
        return 1 << type.ordinal();
    }

    /** For a type that it {@link #fits}: the bits of the number, or the place of the text. */
    public long bits(Column.Type type) {
        return type == Column.Type.DOUBLE ? Double.doubleToRawLongBits(real) : bits;
    }
}
