package io.tickyard.streams.flatten;

import io.tickyard.market.AssetClass;
import io.tickyard.market.Column;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.BatchColumn;
import io.tickyard.storage.columns.ValueType;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.apache.spark.unsafe.Platform;

/**
 * Hashes what identifies an event, alike for a row just decoded and one read back from a table. Two events count as
 * the same only if their times are equal too, so a false match needs a 64-bit collision within one microsecond.
 */
final class Fingerprint implements Serializable {
    static final int SYMBOL = 0;
    static final int TIME = 1;
    private static final long serialVersionUID = 1;

    private final EventKind kind;
    private final int[] ordinals;

    /**
     * A symbol has one bar a minute, whatever its figures: history has the final ones where the socket sent the first.
     * Nor does {@code update} count, which only history has.
     */
    Fingerprint(EventKind kind, AssetClass assetClass) {
        List<Column> columns = kind.columns(assetClass);
        List<Column> identifying = kind == EventKind.BARS
                ? List.of(Column.SYMBOL)
                : columns.stream()
                        .filter(column -> column.type() != Column.Type.TIMESTAMP
                                && !column.name().equals("update"))
                        .toList();
        this.kind = kind;
        this.ordinals = identifying.stream().mapToInt(columns::indexOf).toArray();
    }

    long[] hashes(Batch rows) {
        long[] hashes = new long[rows.rows()];
        Arrays.fill(hashes, kind.type().charAt(0));
        for (int ordinal : ordinals) {
            mix(rows.column(ordinal), hashes);
        }
        return hashes;
    }

    /** Mixes each row's value into that row's hash. Null differs from an empty text, and from 0. */
    static void mix(BatchColumn column, long[] hashes) {
        for (int row = 0; row < hashes.length; row++) {
            if (column.isNull(row)) {
                hashes[row] = XXH64.hashInt(0, ~hashes[row]);
            } else if (column.type() == ValueType.TEXT) {
                long start = Platform.BYTE_ARRAY_OFFSET + (long) column.offsets()[row];
                hashes[row] = XXH64.hashUnsafeBytes(column.bytes(), start, column.length(row), hashes[row]);
            } else {
                hashes[row] = XXH64.hashLong(column.number(row), hashes[row]);
            }
        }
    }

    /** A key for each row, in order. */
    EventKeys of(Batch rows) {
        long[] hashes = hashes(rows);
        EventKeys keys = new EventKeys(hashes.length);
        for (int row = 0; row < hashes.length; row++) {
            keys.add(kind, rows.column(TIME).number(row), hashes[row], 0);
        }
        return keys;
    }
}
