package io.tickyard.streams.flatten;

import io.tickyard.alpaca.json.FastJson;
import io.tickyard.alpaca.json.ShortKeys;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads a record in the form that Alpaca sends: one compact ASCII array of good messages with known fields. At anything
 * else it gives up, and {@link MessageDecoder} reads the record from the start; so it never judges what is an error.
 */
final class FastMessages {

    private final OpenMessage draft;
    /** The keys of {@link #fields}, and last that of the time. */
    private final ShortKeys keys;

    private final MessageValue[] fields;
    private byte[] padded = new byte[0];

    FastMessages(OpenMessage draft) {
        this.draft = draft;
        List<String> names = new ArrayList<>(draft.fields().keySet());
        this.fields = names.stream().map(draft.fields()::get).toArray(MessageValue[]::new);
        names.add(OpenMessage.TIME_KEY);
        this.keys = new ShortKeys(names);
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
            int field = keys.next(json);
            if (field == fields.length) {
                draft.setTime(json.isAt('"') ? json.time() : OpenMessage.nanosOf(json.whole()));
            } else {
                fields[field].in(message).read(json);
            }
        } while (json.skip(','));
        json.expect('}');
    }
}
