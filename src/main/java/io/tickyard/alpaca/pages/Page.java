package io.tickyard.alpaca;

import java.util.List;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.jspecify.annotations.Nullable;

/**
 * One page of rows, by symbol. Its reader owns the buffers.
 *
 * @param tallies the rows of each symbol, in the same order
 * @param rejects the malformed records, whether or not the read mode also made rows of them
 * @param inOrder whether each symbol's rows are in time order
 * @param nextToken null on the last page
 */
public record Page(
        Slice slice,
        VectorSchemaRoot rows,
        List<Tally> tallies,
        List<Reject> rejects,
        boolean inOrder,
        @Nullable String nextToken)
        implements Delivery {

    /** A record that cannot be held exactly, with its text as Alpaca sent it. */
    public record Reject(@Nullable String symbol, String reason, String record) {}
}
