package io.tickyard.storage.formats;

import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.NewFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A piece of a job's work on its way to the result: rows in Parquet, and a receipt in the footer. The file appears
 * in one step, so if it exists the piece is done, and its receipt is true.
 */
public final class StagedFile implements Closeable {
    private static final String RECEIPT = "receipt";

    private final NewFile file;
    private final ParquetEncoder encoder;

    public StagedFile(Folder folder, String name, List<ColumnSpec> columns, Compression compression)
            throws IOException {
        this.file = folder.create(name);
        this.encoder = new ParquetEncoder(file, columns, compression, Map.of());
    }

    /** The receipt of a committed piece; empty if the piece is still to do. */
    public static Optional<String> receipt(Folder folder, String name) throws IOException {
        if (!folder.has(name)) {
            return Optional.empty();
        }
        try (ParquetRows rows = ParquetRows.open(folder, name)) {
            return Optional.ofNullable(rows.metadata().get(RECEIPT));
        }
    }

    public ParquetEncoder rows() {
        return encoder;
    }

    public void commit(String receipt) throws IOException {
        encoder.note(RECEIPT, receipt);
        encoder.finish();
        file.commit();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
