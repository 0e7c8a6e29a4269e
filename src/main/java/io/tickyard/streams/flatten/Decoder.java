package io.tickyard.streams.flatten;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.tickyard.alpaca.Rfc3339;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.AssetClass;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads Kafka records of Alpaca messages straight into Spark's row format. A well-formed message makes no object. A
 * record is an array of messages, one message, or several of either. Not thread-safe.
 */
final class Decoder {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();
    private static final Set<String> CONTROL_TYPES = Set.of("success", "subscription");

    /** From 1973 to 2200. Outside that, a number is far more likely to be in another unit than to be true. */
    private static final long FIRST_MILLISECOND = 100_000_000_000L;

    private static final long LAST_MILLISECOND = 7_258_118_400_000L;

    private final Map<String, Field> fields = new HashMap<>();
    private final Field type = field("T");
    private final Field symbol = field("S");
    private final Field repeat = field("repeat");
    private final @Nullable RowShape[] shapesByType = new RowShape[256];
    private final Rfc3339 times = new Rfc3339();
    private final Decoded.Builder events = new Decoded.Builder();
    private long message;

    Decoder(AssetClass assetClass) {
        for (EventKind kind : EventKind.values()) {
            shapesByType[kind.type().charAt(0)] = new RowShape(kind, assetClass, this::field);
        }
    }

    private Field field(String key) {
        return fields.computeIfAbsent(key, unused -> new Field());
    }

    /** A record that is not JSON throughout gives no row at all, and is rejected whole. */
    Decoded decode(int partition, long offset, long received, byte[] value) {
        events.clear();
        try {
            if (!read(value, received, false)) {
                events.clear();
                read(value, received, true);
            }
        } catch (IOException e) {
            events.clear();
            events.reject("the record is not valid JSON", value);
        }
        return events.build(partition, offset);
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
        message++;
        long nanos = Rfc3339.INVALID;
        for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
            json.nextToken();
            Field field = fields.get(key);
            if (field != null) {
                field.read(json, message);
            } else if (key.equals("t")) {
                nanos = readTime(json);
            } else {
                json.skipChildren();
            }
        }
        return toRow(nanos, received);
    }

    private @Nullable String toRow(long nanos, long received) {
        if (!type.isIn(message)) {
            return "the type (T) is missing";
        }
        RowShape shape = type.textLength() == 1 ? shapesByType[type.firstByte() & 0xFF] : null;
        if (shape == null) {
            return CONTROL_TYPES.contains(type.text())
                    ? null
                    : "the type (T) " + TickyardException.quote(type.text()) + " is none of t, q, b, u, d, c and x";
        }
        if (!symbol.isIn(message) || symbol.textLength() == 0) {
            return "the symbol (S) is missing or not a string";
        }
        if (nanos == Rfc3339.INVALID) {
            return "the time (t) is missing, or neither RFC 3339 nor epoch milliseconds";
        }
        long number = repeat.isIn(message) ? repeat.whole() : 0;
        return number < 0 || number > Integer.MAX_VALUE
                ? "repeat is out of range"
                : shape.add(message, nanos, received, (int) number, events);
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
            double given = json.getDoubleValue();
            boolean plausible = given >= FIRST_MILLISECOND && given <= LAST_MILLISECOND;
            return plausible ? new BigDecimal(json.getText()).movePointRight(6).longValue() : Rfc3339.INVALID;
        }
        json.skipChildren();
        return millis >= FIRST_MILLISECOND && millis <= LAST_MILLISECOND ? millis * 1_000_000 : Rfc3339.INVALID;
    }
}
