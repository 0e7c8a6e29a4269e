package io.tickyard.results;

import org.apache.arrow.vector.BitVectorHelper;
import org.apache.arrow.vector.FieldVector;
import org.apache.parquet.bytes.BytesInput;

/**
 * Which rows of a vector are not null.
 *
 * @param values how many
 */
@SuppressWarnings("ArrayRecordComponent")
record Presence(byte[] bits, int rows, int values) {
    static Presence of(FieldVector vector, int rows) {
        byte[] bits = new byte[(rows + 7) / 8];
        vector.getValidityBuffer().getBytes(0, bits);
        return new Presence(bits, rows, rows - BitVectorHelper.getNullCount(vector.getValidityBuffer(), rows));
    }

    boolean at(int row) {
        return (bits[row >> 3] & (1 << (row & 7))) != 0;
    }

    /** Parquet's levels for a flat optional column: one repeated run, or Arrow's bitmap as a bit-packed run. */
    BytesInput definitionLevels() {
        BytesInput run =
                values == rows || values == 0 ? repeatedRun(rows, values == 0 ? 0 : 1) : packedRun(bits.length, bits);
        return BytesInput.concat(BytesInput.fromInt((int) run.size()), run);
    }

    /** In Parquet's hybrid encoding, a value of at most eight bits, many times over. */
    static BytesInput repeatedRun(int times, int value) {
        return BytesInput.concat(BytesInput.fromUnsignedVarInt(times << 1), BytesInput.from(new byte[] {(byte) value}));
    }

    /** In Parquet's hybrid encoding, groups of eight values, already packed. */
    static BytesInput packedRun(int groups, byte[] packed) {
        return BytesInput.concat(BytesInput.fromUnsignedVarInt((groups << 1) | 1), BytesInput.from(packed));
    }
}
