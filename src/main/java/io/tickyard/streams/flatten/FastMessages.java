package io.tickyard.streams.flatten;

import io.netty.util.collection.IntObjectHashMap;
import io.netty.util.collection.IntObjectMap;
import io.tickyard.alpaca.pages.FastJson;

/**
 * Reads a record in the form that Alpaca sends: one compact ASCII array of good messages with known fields. At anything
 * else it gives up, and {@link Decoder} reads the record from the start; so it never judges what is an error.
 */
final class FastMessages {
    private static final int TIME = FastJson.packKey(OpenMessage.TIME_KEY);

    private final OpenMessage draft;
    private final IntObjectMap<MessageValue> fields = new IntObjectHashMap<>(256);
    private byte[] padded = new byte[0];

    FastMessages(OpenMessage draft) {
        this.draft = draft;
        draft.fields().forEach((key, field) -> {
            if (key.length() <= FastJson.LONGEST_KEY) {
                fields.put(FastJson.packKey(key), field);
            }
        });
    }

    /** Returns false, perhaps with some events added, if the record is not in the usual form. */
    boolean read(byte[] value, long received, Events.Builder events) {
        if (padded.length <= value.length) {
            padded = new byte[value.length + value.length / 4 + 1];
        }
        System.arraycopy(value, 0, padded, 0, value.length);
        FastJson json = new FastJson(padded, value.length);
        try {
            json.expect('[');
            do {
                message(json);
                FastJson.require(draft.end(received, events) == null);
            } while (json.skip(','));
            json.expect(']');
            json.expectEnd();
            return true;
        } catch (FastJson.Unusual e) {
            return false;
        }
    }

    private void message(FastJson json) {
        long message = draft.begin();
        json.expect('{');
        do {
            int key = json.shortKey();
            if (key == TIME) {
                draft.setTime(json.isAt('"') ? json.time() : OpenMessage.nanosOf(json.whole()));
            } else {
                MessageValue field = fields.get(key);
                if (field == null) {
                    throw FastJson.UNUSUAL;
                }
                field.read(json, message);
            }
        } while (json.skip(','));
        json.expect('}');
    }
}
