package io.tickyard.storage.formats;

import io.tickyard.storage.columns.Batch;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.IOLongSupplier;

/**
 * Writes rows into as many files as they need: a new one for each partition, and whenever one is full. Closed before it
 * is finished, it gives up the files that are open.
 *
 * @param <K> what the rows of one file share
 * @param <F> a finished file
 */
public final class RollingWriter<K, F> implements Encoder, Closeable {
    private final Partitions<K> partitions;
    private final Opener<K, F> opener;
    private final Limits limits;
    private final Map<K, GrowingFile<F>> open = new LinkedHashMap<>();
    private final List<F> files = new ArrayList<>();

    /** Tells which file a row belongs in. */
    public interface Partitions<K> {
        K of(Batch rows, int row);

        /** How far the rows after {@code from} are known to share its partition. */
        int endOfRun(Batch rows, int from, int to);

        /** The partition of all these rows, if the file's statistics show that they share one. */
        Optional<K> of(StoredGroup group);
    }

    /** Starts files. */
    public interface Opener<K, F> {
        /** Starts the file that has so many before it. */
        OpenFile<F> open(K partition, int index) throws IOException;
    }

    /**
     * A file being written.
     *
     * @param bytes about how many it has so far
     * @param commit takes the number of rows, once the encoder has finished
     * @param output closed if the file is given up
     */
    public record OpenFile<F>(Encoder rows, IOLongSupplier bytes, IOFunction<Long, F> commit, Closeable output)
            implements Closeable {
        @Override
        public void close() throws IOException {
            output.close();
        }
    }

    /**
     * When a file ends.
     *
     * @param open how many may be written at once; one more ends them all
     */
    public record Limits(long rows, long bytes, int open) {}

    private static final class GrowingFile<F> {
        private final OpenFile<F> file;
        private long rows;

        GrowingFile(OpenFile<F> file) {
            this.file = file;
        }
    }

    public RollingWriter(Partitions<K> partitions, Opener<K, F> opener, Limits limits) {
        this.partitions = partitions;
        this.opener = opener;
        this.limits = limits;
    }

    @Override
    public void write(Batch rows, int from, int to) throws IOException {
        for (int start = from, end; start < to; start = end) {
            K partition = partitions.of(rows, start);
            GrowingFile<F> filling = fileFor(partition);
            end = partitions.endOfRun(rows, start, start + (int) Math.min(to - start, limits.rows - filling.rows));
            filling.file.rows().write(rows, start, end);
            count(partition, filling, end - start);
        }
    }

    @Override
    public boolean copy(StoredGroup group) throws IOException {
        K partition = partitions.of(group).orElse(null);
        if (partition == null) {
            return false;
        }
        GrowingFile<F> filling = fileFor(partition);
        boolean copied = group.rows() <= limits.rows - filling.rows
                && filling.file.rows().copy(group);
        if (copied) {
            count(partition, filling, group.rows());
        }
        return copied;
    }

    private GrowingFile<F> fileFor(K partition) throws IOException {
        GrowingFile<F> filling = open.get(partition);
        if (filling == null) {
            if (open.size() == limits.open) {
                finish();
            }
            filling = new GrowingFile<>(opener.open(partition, files.size() + open.size()));
            open.put(partition, filling);
        }
        return filling;
    }

    private void count(K partition, GrowingFile<F> filling, int rows) throws IOException {
        filling.rows += rows;
        if (filling.rows >= limits.rows || filling.file.bytes().getAsLong() >= limits.bytes) {
            end(partition, filling);
        }
    }

    private void end(K partition, GrowingFile<F> filling) throws IOException {
        filling.file.rows().finish();
        files.add(filling.file.commit().apply(filling.rows));
        open.remove(partition);
    }

    /** Ends the open files. Further rows start new ones. */
    @Override
    public void finish() throws IOException {
        for (Map.Entry<K, GrowingFile<F>> file : new LinkedHashMap<>(open).entrySet()) {
            end(file.getKey(), file.getValue());
        }
    }

    /** Those that have ended, in that order. */
    public List<F> files() {
        return files;
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(open.values().stream().map(filling -> filling.file).toArray(Closeable[]::new));
    }
}
