package io.tickyard.streams.flatten;

import io.tickyard.alpaca.json.Rfc3339;
import io.tickyard.alpaca.json.TextPool;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.AssetClass;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The message being read: its fields, and the row that they make. One instance serves every message. */
final class OpenMessage {
    static final String TIME_KEY = "t";

    private static final Set<String> CONTROL_TYPES = Set.of("success", "subscription");

    /** From 1973 to 2200. Outside that, a number is far more likely to be in another unit than to be true. */
    private static final long FIRST_MILLISECOND = 100_000_000_000L;

    private static final long LAST_MILLISECOND = 7_258_118_400_000L;

    private final TextPool texts = new TextPool();
    private final Map<String, MessageValue> fields = new HashMap<>();
    private final MessageValue type = field("T");
    private final MessageValue symbol = field("S");
    private final MessageValue repeat = field("repeat");
    private final @Nullable EventRowWriter[] shapesByType = new EventRowWriter[256];
    private long message;
    private long nanos;
    private int times;

    OpenMessage(AssetClass assetClass) {
        for (EventKind kind : EventKind.values()) {
            shapesByType[kind.type().charAt(0)] = new EventRowWriter(kind, assetClass, this::field);
        }
    }

    private MessageValue field(String key) {
        return fields.computeIfAbsent(key, unused -> new MessageValue(texts));
    }

    /** By key. The time is not among them. */
    Map<String, MessageValue> fields() {
        return Collections.unmodifiableMap(fields);
    }

    static boolean isPlausible(double epochMillis) {
        return epochMillis >= FIRST_MILLISECOND && epochMillis <= LAST_MILLISECOND;
    }

    static long nanosOf(long epochMillis) {
        return isPlausible((double) epochMillis) ? epochMillis * 1_000_000 : Rfc3339.INVALID;
    }

    /** Starts the next message, and returns the number under which its fields are to be read. */
    long begin() {
        nanos = Rfc3339.INVALID;
        times = 0;
        texts.reset();
        return ++message;
    }

    void setTime(long epochNanos) {
        nanos = epochNanos;
        times++;
    }

    /** Adds the message's row to {@code events}, or returns why it has none. A control message needs none. */
    @Nullable
    String end(long received, Events.Builder events) {
        if (!type.isIn(message)) {
            return "the type (T) is missing";
        }
        EventRowWriter shape = type.textLength() == 1 ? shapesByType[type.firstByte() & 0xFF] : null;
        if (shape == null) {
            return CONTROL_TYPES.contains(type.text())
                    ? null
                    : "the type (T) " + TickyardException.quote(type.text())
                            + " is none of t, q, b, u, d, c, x, s and l";
        }
        if (!symbol.isIn(message) || symbol.textLength() == 0) {
            return "the symbol (S) is missing or not a string";
        }
        if (nanos == Rfc3339.INVALID || times > 1) {
            return "the time (t) is missing, comes twice, or is neither RFC 3339 nor epoch milliseconds";
        }
        long number = repeat.isIn(message) ? repeat.whole() : 0;
        return number < 0 || number > Integer.MAX_VALUE
                ? "repeat is out of range"
                : shape.add(message, nanos, received, (int) number, events);
    }
}
