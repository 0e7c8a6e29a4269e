package io.tickyard.results;

import java.io.IOException;
import org.apache.arrow.vector.VectorSchemaRoot;

/** Writes batches of rows as one file. A file that is not finished is left visibly incomplete. */
interface Encoder {
    void write(VectorSchemaRoot rows) throws IOException;

    /** Adds the rows of a Parquet file with the same schema. */
    default void append(ParquetRows source) throws IOException {
        while (source.next()) {
            write(source.batch());
        }
    }

    void finish() throws IOException;
}
