package io.tickyard.uploads.syntax;

import java.io.IOException;
import java.io.Reader;

/** How one file is laid out. */
public sealed interface FileSyntax permits Csv, JsonSyntax, JsonReply {
    /** Takes records in the order of the file. */
    interface RecordSink {
        void accept(RawRecord record) throws IOException;

        /** A line of text that is no record, such as a title. */
        default void skipped(long line) {}
    }

    /** Finds the data records in the whole text. */
    void frame(Reader text, RecordSink records) throws IOException;

    /** The same for the first records, up to 16 million characters of them. Returns whether they were all. */
    default boolean frameFirst(Reader text, int most, RecordSink records) throws IOException {
        class Enough extends IOException {
            private static final long serialVersionUID = 1;
        }
        try {
            frame(text, new RecordSink() {
                private int taken;
                private long characters;

                @Override
                public void accept(RawRecord record) throws IOException {
                    if (taken++ == most || characters > 16_000_000) {
                        throw new Enough();
                    }
                    characters += record.text().length();
                    records.accept(record);
                }

                @Override
                public void skipped(long line) {
                    records.skipped(line);
                }
            });
            return true;
        } catch (Enough e) {
            return false;
        }
    }
}
