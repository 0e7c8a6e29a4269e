package io.tickyard.uploads.text;

import java.io.IOException;
import java.io.Reader;
import java.util.List;

/** How one file is laid out. */
public sealed interface Syntax permits Csv, JsonSyntax {
    /** Takes records in the order of the file. */
    interface Sink {
        void accept(RawRecord record) throws IOException;
    }

    /** Finds the data records in the whole text, and returns the numbers of the first lines of text that it skipped. */
    List<Long> frame(Reader text, Sink records) throws IOException;
}
