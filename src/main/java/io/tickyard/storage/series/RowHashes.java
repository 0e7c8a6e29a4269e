package io.tickyard.storage.series;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ValueType;
import java.util.BitSet;
import java.util.Set;

/** Tells rows apart by 64 bits, where their values are too many to carry through a sort. */
public final class RowHashes {
    private static final long ODD = 0x9E3779B97F4A7C15L;

    private RowHashes() {}

    /** Of all columns but those named. */
    public static BatchColumn without(Batch rows, Set<String> names) {
        long[] hashes = new long[rows.rows()];
        for (int i = 0; i < rows.width(); i++) {
            if (!names.contains(rows.spec(i).name())) {
                add(rows.column(i), hashes);
            }
        }
        return BatchColumn.ofNumbers(ValueType.LONG, new BitSet(), hashes);
    }

    private static void add(BatchColumn column, long[] hashes) {
        for (int row = 0; row < hashes.length; row++) {
            long hash = mix(hashes[row], column.isNull(row) ? 1 : 2);
            if (column.type().isBytes()) {
                for (int at = column.offsets()[row]; at < column.offsets()[row + 1]; at++) {
                    hash = mix(hash, column.bytes()[at]);
                }
            } else if (!column.isNull(row)) {
                hash = mix(hash, column.number(row));
            }
            hashes[row] = hash;
        }
    }

    private static long mix(long hash, long value) {
        long product = (hash ^ value) * ODD;
        return product ^ (product >>> 29);
    }
}
