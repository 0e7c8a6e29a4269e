package io.tickyard.alpaca.pages;

import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.SymbolTally;
import io.tickyard.errors.Reject;
import io.tickyard.storage.columns.Batch;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One page of rows, by symbol.
 *
 * @param tallies the rows of each symbol, in the same order
 * @param rejects the malformed records, whether or not the read mode also made rows of them
 * @param inOrder whether each symbol's rows are in time order
 * @param nextToken null on the last page
 */
public record Page(
        Slice slice,
        Batch rows,
        List<SymbolTally> tallies,
        List<Reject> rejects,
        boolean inOrder,
        @Nullable String nextToken)
        implements SliceDelivery {}
