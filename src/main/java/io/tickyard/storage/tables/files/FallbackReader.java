package io.tickyard.storage.tables.files;

import io.tickyard.storage.formats.Batches;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.Schema;
import org.apache.iceberg.io.FileIO;

/** Reads what storage cannot read itself: nested columns, deletes, other programs' encodings, and files in no order. */
public interface FallbackReader {
    /** One Parquet file's rows, whatever its columns and encodings. The source can be sent to a task. */
    Batches.Source rows(FileIO io, DataFile file, Schema columns);

    /** The wanted rows by symbol and time, with deletes applied. A nested value is its JSON. */
    Batches sorted(FileSelection files);
}
