package io.tickyard.simulator.replies;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.simulator.data.Span;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;

/**
 * Where a page begins; a page token in the clear.
 *
 * @param served how many rows of the series at exactly {@code time} came on earlier pages
 * @param detours how many empty pages led here, which keeps their tokens distinct
 * @param stuck whether the page names this same cursor as its successor
 */
record Cursor(String series, long time, int served, int detours, boolean stuck) {
    /** Encodes as {@code ++//}, so that no token survives a URL unescaped. */
    private static final byte[] PREFIX = {(byte) 0xFB, (byte) 0xEF, (byte) 0xFF};

    private static final int FIXED_BYTES = PREFIX.length + Long.BYTES + 2 * Integer.BYTES + 1;

    static Cursor start(Span span) {
        return new Cursor("", span.descending() ? span.to() : span.from(), 0, 0, false);
    }

    static Cursor decode(String token) {
        byte[] bytes;
        try {
            bytes = Base64.getDecoder().decode(token);
        } catch (IllegalArgumentException e) {
            throw Refusal.invalid("page_token", token);
        }
        if (bytes.length < FIXED_BYTES || !Arrays.equals(PREFIX, Arrays.copyOf(bytes, PREFIX.length))) {
            throw Refusal.invalid("page_token", token);
        }
        ByteBuffer fields = ByteBuffer.wrap(bytes).position(PREFIX.length);
        String series = new String(bytes, FIXED_BYTES, bytes.length - FIXED_BYTES, UTF_8).strip();
        return new Cursor(series, fields.getLong(), fields.getInt(), fields.getInt(), fields.get() != 0);
    }

    /** Returns a token that always holds {@code +}, {@code /} and {@code =}. */
    String encode() {
        byte[] name = ((FIXED_BYTES + series.length()) % 3 == 0 ? series + " " : series).getBytes(UTF_8);
        ByteBuffer bytes = ByteBuffer.allocate(FIXED_BYTES + name.length)
                .put(PREFIX)
                .putLong(time)
                .putInt(served)
                .putInt(detours)
                .put((byte) (stuck ? 1 : 0))
                .put(name);
        return Base64.getEncoder().encodeToString(bytes.array());
    }

    Cursor detour() {
        return new Cursor(series, time, served, detours + 1, stuck);
    }

    Cursor stick() {
        return new Cursor(series, time, served, detours, true);
    }
}
