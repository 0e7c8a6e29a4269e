package io.tickyard.streams.flatten;

import io.netty.util.collection.IntObjectHashMap;
import io.netty.util.collection.IntObjectMap;
import io.tickyard.alpaca.UsualJson;

/**
 * Reads a record in the form that Alpaca sends: one compact ASCII array of good messages with known fields. At anything
 * else it gives up, and {@link Decoder} reads the record from the start; so it never judges what is an error.
 */
final class UsualRecord {
    private static final int TIME = UsualJson.packKey(Draft.TIME_KEY);

    private final Draft draft;
    private final IntObjectMap<Field> fields = new IntObjectHashMap<>(256);
    private byte[] padded = new byte[0];

    UsualRecord(Draft draft) {
        this.draft = draft;
        draft.fields().forEach((key, field) -> {
            if (key.length() <= UsualJson.LONGEST_KEY) {
                fields.put(UsualJson.packKey(key), field);
            }
        });
    }

    /** Returns false, perhaps with some events added, if the record is not in the usual form. */
    boolean read(byte[] value, long received, Decoded.Builder events) {
        if (padded.length <= value.length) {
            padded = new byte[value.length + value.length / 4 + 1];
        }
        System.arraycopy(value, 0, padded, 0, value.length);
        UsualJson json = new UsualJson(padded, value.length);
        try {
            json.expect('[');
            do {
                message(json);
                UsualJson.require(draft.end(received, events) == null);
            } while (json.skip(','));
            json.expect(']');
            json.expectEnd();
            return true;
        } catch (UsualJson.Unusual e) {
            return false;
        }
    }

    private void message(UsualJson json) {
        long message = draft.begin();
        json.expect('{');
        do {
            int key = json.shortKey();
            if (key == TIME) {
                draft.setTime(json.isAt('"') ? json.time() : Draft.nanosOf(json.whole()));
            } else {
                Field field = fields.get(key);
                if (field == null) {
                    throw UsualJson.UNUSUAL;
                }
                field.read(json, message);
            }
        } while (json.skip(','));
        json.expect('}');
    }
}
