package io.tickyard.storage.sorting;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.ParquetRows;
import io.tickyard.storage.warehouse.RangedInput;
import java.io.Serializable;
import java.util.List;

/**
 * Rows that are by symbol and time, such as those of one file.
 *
 * @param weight about how much of the heap it takes while it is being read
 */
public record SortedRun(Bounds bounds, long weight, Batches.Source source) implements Serializable {
    private static final int BYTES_OF_A_DECODED_VALUE = 12;

    /** Keeps a merge to some hundreds of open files, however small they are. */
    private static final int WEIGHT_OF_BEING_OPEN = 256 << 10;

    /** The weight of a Parquet file: its footer, a block and a row group as stored, and a page of each column decoded. */
    public static long weigh(long bytes, long rows, long groups, int columns) {
        return WEIGHT_OF_BEING_OPEN
                + Math.min(bytes, RangedInput.BYTES_A_BLOCK)
                + groups * columns * ParquetRows.BYTES_OF_A_CHUNKS_METADATA
                + bytes / groups
                + weigh(Math.min(rows, 2L * Batch.USUAL_ROWS), columns);
    }

    /** The weight of decoded rows. */
    public static long weigh(long rows, int columns) {
        return rows * columns * BYTES_OF_A_DECODED_VALUE;
    }

    /** The wanted rows of these runs, less the runs that can have none. */
    public static List<SortedRun> select(List<SortedRun> runs, Selection wanted) {
        return runs.stream()
                .flatMap(run -> wanted
                        .narrow(run.bounds)
                        .map(bounds -> new SortedRun(bounds, run.weight, () -> wanted.from(run.source.open())))
                        .stream())
                .toList();
    }
}
