package io.tickyard.streams.flatten;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.alpaca.json.ExactValue;
import io.tickyard.alpaca.json.TextPool;
import io.tickyard.market.Column;
import io.tickyard.storage.columns.BatchColumn;

/**
 * The value of one key of the message being read. What a key means depends on {@code T}, which may come last, so the
 * value is held until the message ends. One instance serves every message.
 */
final class MessageValue extends ExactValue {
    private static final int LONGEST_TEXT = 1023;

    private final TextPool texts;

    private long message = -1;
    private boolean repeated;

    MessageValue(TextPool texts) {
        super(texts);
        this.texts = texts;
    }

    /** What to read this key's value into. A key that comes twice in one message has no usable value. */
    ExactValue in(long messageNumber) {
        repeated = message == messageNumber;
        message = messageNumber;
        return this;
    }

    boolean isIn(long messageNumber) {
        return message == messageNumber && (repeated || !isNull());
    }

    /** The value if it is a whole number, and otherwise 0. */
    long whole() {
        return !repeated && fits(Column.Type.LONG) ? bits(Column.Type.LONG) : 0;
    }

    /** The value's length in bytes if it is a short string, and otherwise 0. */
    int textLength() {
        int length = TextPool.length(bits(Column.Type.TEXT));
        return !repeated && fits(Column.Type.TEXT) && length <= LONGEST_TEXT ? length : 0;
    }

    byte firstByte() {
        return texts.bytes()[TextPool.start(bits(Column.Type.TEXT))];
    }

    String text() {
        int length = textLength();
        return length == 0 ? "" : new String(texts.bytes(), TextPool.start(bits(Column.Type.TEXT)), length, UTF_8);
    }

    /** Writes the value exactly, or returns false. */
    boolean write(BatchColumn column, Column.Type type) {
        long bits = bits(type);
        if (repeated || !fits(type)) {
            return false;
        } else if (type == Column.Type.LONG || type == Column.Type.DOUBLE) {
            column.addLong(bits);
        } else if (TextPool.length(bits) <= LONGEST_TEXT) {
            column.addBytes(texts.bytes(), TextPool.start(bits), TextPool.length(bits));
        } else {
            return false;
        }
        return true;
    }
}
