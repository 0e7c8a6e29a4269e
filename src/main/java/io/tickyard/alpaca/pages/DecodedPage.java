package io.tickyard.alpaca;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Page} whose rows are still in a {@link Workspace}.
 *
 * @param order the workspace's rows, as they are to be handed on
 */
@SuppressWarnings("ArrayRecordComponent")
record Decoded(
        int[] order,
        List<Tally> tallies,
        List<Page.Reject> rejects,
        boolean inOrder,
        @Nullable String token) {}
