package io.tickyard.uploads.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A {@link RawRecord} as UTF-8, where it lies among others. */
public final class RecordBytes {
    private final long line;
    private final byte[] bytes;
    private final int from;
    private final int to;
    private final @Nullable String flaw;

    /** The array must go on for a word after the record, whatever that holds. */
    public RecordBytes(long line, byte[] bytes, int from, int to, @Nullable String flaw) {
        this.line = line;
        this.bytes = bytes;
        this.from = from;
        this.to = to;
        this.flaw = flaw;
    }

    public static RecordBytes of(long line, byte[] text) {
        return new RecordBytes(line, Arrays.copyOf(text, text.length + Long.BYTES), 0, text.length, null);
    }

    public RawRecord raw() {
        return new RawRecord(line, new String(bytes, from, to - from, UTF_8), flaw);
    }

    public byte[] bytes() {
        return bytes;
    }

    public int length() {
        return to - from;
    }

    int from() {
        return from;
    }

    int to() {
        return to;
    }

    boolean isFlawed() {
        return flaw != null;
    }
}
