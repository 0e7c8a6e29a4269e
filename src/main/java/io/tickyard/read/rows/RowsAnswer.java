package io.tickyard.read.rows;

import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.tables.OpenSnapshot;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rows with which a request is answered. */
public interface RowsAnswer {
    /** Null if they are of no table. */
    @Nullable
    OpenSnapshot table();

    /** What the file says of its rows. */
    Map<String, String> metadata();

    /** Beside the snapshot and the metadata, all that decides the rows. */
    String identity();

    /** About the most of the heap that it takes. */
    long weight();

    /** Writes the rows as one file. */
    void write(Encoding encoding, Map<String, String> metadata, OutputStream out) throws IOException;
}
