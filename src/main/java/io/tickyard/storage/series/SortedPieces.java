package io.tickyard.storage.series;

import com.google.common.math.LongMath;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.ParquetEncoder;
import io.tickyard.storage.formats.StoredGroup;
import io.tickyard.storage.sorting.RowOrder;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SortedRun;
import java.io.IOException;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.LongStream;

/** Makes runs of a file that is in no order, such as a stream's. Each is sorted in memory when it is opened. */
final class SortedPieces {
    private static final int ROWS = ParquetEncoder.MOST_ROWS_A_GROUP;

    private SortedPieces() {}

    static List<SortedRun> of(SortedRun file, long rows, List<ColumnSpec> columns, Selection wanted) {
        long weight = file.weight() + SortedRun.weigh(Math.min(rows, ROWS), columns.size());
        return LongStream.range(0, LongMath.divide(rows, ROWS, RoundingMode.UP))
                .mapToObj(piece -> new SortedRun(
                        file.bounds(),
                        weight,
                        () -> RowOrder.sorted(read(file.source(), piece * ROWS, columns, wanted))))
                .toList();
    }

    private static Batch read(Batches.Source source, long first, List<ColumnSpec> columns, Selection wanted)
            throws IOException {
        Batch piece = new Batch(columns);
        try (Batches file = source.open()) {
            long at = 0;
            for (StoredGroup group = file.nextGroup();
                    group != null && at + group.rows() <= first;
                    group = file.nextGroup()) {
                file.skipGroup();
                at += group.rows();
            }
            for (Batch rows; at < first + ROWS && (rows = file.next()) != null; at += rows.rows()) {
                if (at + rows.rows() > first) {
                    Batch own =
                            rows.slice((int) Math.max(0, first - at), (int) Math.min(rows.rows(), first + ROWS - at));
                    Batch kept = own.select(wanted.in(own));
                    piece.add(kept, 0, kept.rows());
                }
            }
        }
        return piece;
    }
}
