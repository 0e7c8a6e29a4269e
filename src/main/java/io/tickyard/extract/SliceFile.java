package io.tickyard.extract;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.alpaca.ArrowColumns;
import io.tickyard.alpaca.Findings;
import io.tickyard.alpaca.Page;
import io.tickyard.market.Query;
import io.tickyard.results.Compression;
import io.tickyard.results.Folder;
import io.tickyard.results.NewFile;
import io.tickyard.results.StagedFile;
import java.io.Closeable;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** One slice in staging: its rows, its findings as their receipt, and beside them any malformed records. */
final class SliceFile implements Closeable {
    private static final ObjectMapper JSON = new ObjectMapper();

    private final Folder staging;
    private final int index;
    private final StagedFile rows;
    private @Nullable NewFile rejects;

    SliceFile(Folder staging, int index, Query query, Compression compression) throws IOException {
        this.staging = staging;
        this.index = index;
        this.rows = new StagedFile(staging, rowsName(index), ArrowColumns.schema(query.columns()), compression);
    }

    /** Names sort as their slices do. */
    static String rowsName(int index) {
        return String.format(Locale.ROOT, "slice-%08d.parquet", index);
    }

    static String rejectsName(int index) {
        return "rejects-" + index + ".jsonl";
    }

    /** Empty if the slice has not been committed. */
    static Optional<Findings> findings(Folder staging, int index) throws IOException {
        Optional<String> receipt = StagedFile.receipt(staging, rowsName(index));
        return receipt.isEmpty() ? Optional.empty() : Optional.of(JSON.readValue(receipt.get(), Findings.class));
    }

    void write(Page page) throws IOException {
        rows.write(page.rows());
        for (Page.Reject reject : page.rejects()) {
            if (rejects == null) {
                rejects = staging.create(rejectsName(index));
            }
            rejects.write(JSON.writeValueAsBytes(reject));
            rejects.write('\n');
        }
    }

    /** The rows go last, because their file is what marks the slice as done. */
    void commit(Findings findings) throws IOException {
        if (rejects != null) {
            rejects.commit();
        }
        rows.commit(JSON.writeValueAsString(findings));
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(rows, rejects);
    }
}
