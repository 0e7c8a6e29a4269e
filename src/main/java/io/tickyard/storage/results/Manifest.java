package io.tickyard.storage.results;

import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.warehouse.NewFile;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The index of a result, stored beside its files and written last.
 *
 * @param metadata what the rows are; Parquet and Arrow files carry it too
 * @param parts at least one, in the order of the rows
 * @param rejects the malformed records as JSON Lines, if there were any
 */
public record Manifest(
        int version,
        Encoding encoding,
        Map<String, String> metadata,
        List<Part> parts,
        @Nullable File rejects) {
    public static final String REJECTS = "rejects.jsonl";

    public static final String NAME = "manifest.json";

    static final int VERSION = 1;

    /**
     * A file of the result.
     *
     * @param storedAs its name in the folder, where that is not the one that callers see
     */
    public record File(
            String name,
            long rows,
            long bytes,
            String sha256,
            @Nullable String storedAs) implements Serializable {
        public File(String name, long rows, long bytes, String sha256) {
            this(name, rows, bytes, sha256, null);
        }

        /** Its name in the folder. */
        public String location() {
            return storedAs == null ? name : storedAs;
        }

        File shownAs(String other) {
            return new File(other, rows, bytes, sha256, location());
        }

        public static File of(String name, long rows, NewFile.Committed committed) {
            return new File(name, rows, committed.bytes(), committed.sha256());
        }
    }

    /**
     * Some of the rows.
     *
     * @param file in the result's encoding
     * @param parquet the same rows as Parquet; the same file where that is the encoding
     * @param partition the partition values that these rows share
     */
    public record Part(File file, File parquet, Map<String, String> partition) implements Serializable {}

    static List<String> parquetNames(List<Part> parts) {
        return parts.stream().map(part -> part.parquet.name).toList();
    }

    public long rows() {
        return parts.stream().mapToLong(part -> part.file.rows).sum();
    }

    public long bytes() {
        return parts.stream().mapToLong(part -> part.file.bytes).sum();
    }
}
