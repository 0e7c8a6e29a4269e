package io.tickyard.results;

import java.nio.ByteOrder;
import org.apache.arrow.vector.BaseVariableWidthVector;

/** A text or binary vector copied to the heap, where reading a value makes no object and no reference check. */
@SuppressWarnings("ArrayRecordComponent")
record Texts(byte[] bytes, int[] offsets) {
    static Texts of(BaseVariableWidthVector vector, int rows) {
        int[] offsets = new int[rows + 1];
        vector.getOffsetBuffer()
                .nioBuffer(0, offsets.length * Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asIntBuffer()
                .get(offsets);
        byte[] bytes = new byte[offsets[rows]];
        vector.getDataBuffer().getBytes(0, bytes);
        return new Texts(bytes, offsets);
    }

    int start(int row) {
        return offsets[row];
    }

    int length(int row) {
        return offsets[row + 1] - offsets[row];
    }
}
