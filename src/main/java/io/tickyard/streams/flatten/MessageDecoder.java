package io.tickyard.streams.flatten;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.tickyard.alpaca.json.Rfc3339;
import io.tickyard.market.AssetClass;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads Kafka records of Alpaca messages straight into columns. A well-formed message makes no object. A
 * record is an array of messages, one message, or several of either. Not thread-safe.
 */
final class MessageDecoder {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();

    private final OpenMessage draft;
    private final Map<String, MessageValue> fields;
    private final FastMessages fast;
    private final Rfc3339 times = new Rfc3339();
    private final Events.Builder events;

    MessageDecoder(AssetClass assetClass) {
        this.draft = new OpenMessage(assetClass);
        this.fields = draft.fields();
        this.fast = new FastMessages(draft);
        this.events = new Events.Builder(assetClass);
    }

    /** A record that is not JSON throughout gives no row at all, and is rejected whole. */
    void add(int partition, long offset, long received, byte[] value) {
        events.startRecord(partition, offset);
        if (fast.read(value, received, events)) {
            return;
        }
        events.restartRecord();
        try {
            if (!read(value, received, false)) {
                events.restartRecord();
                read(value, received, true);
            }
        } catch (IOException e) {
            events.restartRecord();
            events.reject("the record is not valid JSON", value);
        }
    }

    /** Whether the records added so far make a good page of a file. */
    boolean hasEnough() {
        return events.hasEnough();
    }

    /** The records added since the last call. */
    Events take() {
        return events.build();
    }

    /**
     * Knowing where each message starts costs an object, so a record is first read without. That reading gives up,
     * and returns false, at the first message that it would have to reject.
     */
    private boolean read(byte[] value, long received, boolean keepRejects) throws IOException {
        try (JsonParser json = JSON.createParser(value)) {
            if (json.nextToken() == null) {
                events.reject("the record is empty", value);
            }
            for (; json.hasCurrentToken(); json.nextToken()) {
                boolean isFrame = json.hasToken(JsonToken.START_ARRAY)
                        && json.getParsingContext().getParent().inRoot();
                if (isFrame || json.hasToken(JsonToken.END_ARRAY)) {
                    continue;
                }
                int start = keepRejects ? (int) json.currentTokenLocation().getByteOffset() : 0;
                String fault = readMessage(json, received);
                if (fault != null && !keepRejects) {
                    return false;
                } else if (fault != null) {
                    json.finishToken();
                    int end = (int) json.currentLocation().getByteOffset();
                    // Jackson gives no byte offsets for text in UTF-16.
                    events.reject(fault, start < 0 ? value : Arrays.copyOfRange(value, start, end));
                }
            }
        }
        return true;
    }

    private @Nullable String readMessage(JsonParser json, long received) throws IOException {
        if (!json.hasToken(JsonToken.START_OBJECT)) {
            json.skipChildren();
            return "the message is not a JSON object";
        }
        long message = draft.begin();
        for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
            json.nextToken();
            MessageValue field = fields.get(key);
            if (field != null) {
                field.in(message).read(json);
            } else if (key.equals(OpenMessage.TIME_KEY)) {
                draft.setTime(readTime(json));
            } else {
                json.skipChildren();
            }
        }
        return draft.end(received, events);
    }

    private long readTime(JsonParser json) throws IOException {
        long millis = 0;
        if (json.hasToken(JsonToken.VALUE_STRING)) {
            long nanos = times.parse(json.getTextCharacters(), json.getTextOffset(), json.getTextLength());
            if (nanos != Rfc3339.INVALID || !json.getText().matches("\\d{12,13}")) {
                return nanos;
            }
            millis = Long.parseLong(json.getText());
        } else if (json.hasToken(JsonToken.VALUE_NUMBER_INT) && json.getNumberType() == JsonParser.NumberType.LONG) {
            millis = json.getLongValue();
        } else if (json.hasToken(JsonToken.VALUE_NUMBER_FLOAT)) {
            return OpenMessage.isPlausible(json.getDoubleValue())
                    ? new BigDecimal(json.getText()).movePointRight(6).longValue()
                    : Rfc3339.INVALID;
        }
        json.skipChildren();
        return OpenMessage.nanosOf(millis);
    }
}
