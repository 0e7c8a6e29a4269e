package io.tickyard.market;

import java.util.List;

/** What becomes of a record that cannot be held exactly. A malformed page is always fetched again. */
public enum ReadMode {
    /** It is left out, counted, and kept among the rejects. */
    DROPMALFORMED,
    /** It becomes a row with the fields that could be read, and its text in {@code _corrupt_record}. */
    PERMISSIVE,
    /** It fails the read. */
    FAILFAST;

    public static ReadMode parse(String text) {
        return Choices.parse("readMode", text, List.of(values()), ReadMode::name);
    }
}
