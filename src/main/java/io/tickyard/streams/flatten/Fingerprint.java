package io.tickyard.streams.flatten;

import io.tickyard.market.AssetClass;
import io.tickyard.market.Column;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.XXH64;

/**
 * Hashes what identifies an event, alike for a row just decoded and one read back from a table. Two events count as
 * the same only if their times are equal too, so a false match needs a 64-bit collision within one microsecond.
 */
final class Fingerprint implements Serializable {
    static final int TIME = 1;
    private static final long serialVersionUID = 1;

    private final long seed;
    private final int[] ordinals;
    private final Column.Type[] types;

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
        this.seed = kind.type().charAt(0);
        this.ordinals = identifying.stream().mapToInt(columns::indexOf).toArray();
        this.types = identifying.stream().map(Column::type).toArray(Column.Type[]::new);
    }

    long of(InternalRow row) {
        long hash = seed;
        for (int i = 0; i < ordinals.length; i++) {
            int ordinal = ordinals[i];
            if (row.isNullAt(ordinal)) {
                hash = XXH64.hashInt(ordinal, hash);
            } else {
                hash = switch (types[i]) {
                    case TEXT, TEXT_LIST -> XXH64.hashUTF8String(row.getUTF8String(ordinal), hash);
                    case DOUBLE -> XXH64.hashLong(Double.doubleToLongBits(row.getDouble(ordinal)), hash);
                    default -> XXH64.hashLong(row.getLong(ordinal), hash);
                };
            }
        }
        return hash;
    }
}
