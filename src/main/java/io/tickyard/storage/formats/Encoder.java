package io.tickyard.storage.formats;

import io.tickyard.storage.columns.Batch;
import java.io.IOException;
import java.util.List;

/** Writes batches of rows as one file. A file that is not finished is left visibly incomplete. */
public interface Encoder {
    /** Writes a stretch of a batch, whose first columns are the file's. */
    void write(Batch rows, int from, int to) throws IOException;

    default void write(Batch rows) throws IOException {
        write(rows, 0, rows.rows());
    }

    /** Adds a row group without decoding it, if it can and that makes a good file. */
    default boolean copy(StoredGroup group) throws IOException {
        return false;
    }

    /** Adds all of these rows. */
    default void append(Batches source) throws IOException {
        while (true) {
            StoredGroup group = source.nextGroup();
            if (group != null && copy(group)) {
                source.skipGroup();
                continue;
            }
            Batch batch = source.next();
            if (batch == null) {
                return;
            }
            write(batch);
        }
    }

    default void writeAll(List<Batches.Source> sources) throws IOException {
        for (Batches.Source source : sources) {
            try (Batches rows = source.open()) {
                append(rows);
            }
        }
    }

    void finish() throws IOException;
}
