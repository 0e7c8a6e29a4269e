package io.tickyard.alpaca.pages;

import io.tickyard.alpaca.SymbolTally;
import io.tickyard.errors.Reject;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Page} whose rows are still in a {@link PageMemory}.
 *
 * @param order the workspace's rows, as they are to be handed on
 */
@SuppressWarnings("ArrayRecordComponent")
record DecodedPage(
        int[] order,
        List<SymbolTally> tallies,
        List<Reject> rejects,
        boolean inOrder,
        @Nullable String token) {}
