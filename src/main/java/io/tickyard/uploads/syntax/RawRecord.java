package io.tickyard.uploads.syntax;

import org.jspecify.annotations.Nullable;

/**
 * One record as it stands in the file.
 *
 * @param line where it starts, from 1
 * @param flaw why it cannot be a row, where that is plain before it is split
 */
public record RawRecord(long line, String text, @Nullable String flaw) {
    /** The most characters in a record. */
    public static final int LONGEST = 1 << 20;

    static final String TOO_LONG = "is over the limit of " + LONGEST + " characters";

    private static final int KEPT_OF_TOO_LONG = 200;

    public static RawRecord of(long line, String text) {
        if (text.length() > LONGEST) {
            return new RawRecord(line, text.substring(0, KEPT_OF_TOO_LONG), TOO_LONG);
        }
        if (text.indexOf(TextDecoder.UNDECODABLE) >= 0) {
            return new RawRecord(
                    line,
                    text.replace(TextDecoder.UNDECODABLE, '\uFFFD'),
                    "holds bytes that are not in the encoding of the rest of the file; save it all as UTF-8, or set"
                            + " dialect.encoding");
        }
        return new RawRecord(line, text, null);
    }
}
