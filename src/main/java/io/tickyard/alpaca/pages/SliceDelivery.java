package io.tickyard.alpaca.pages;

import io.tickyard.alpaca.FetchSummary;
import io.tickyard.alpaca.Slice;

/** What a {@link SliceReader} hands over: a slice's pages in order, then word that the slice is complete. */
public sealed interface SliceDelivery permits Page, SliceDelivery.End {
    Slice slice();

    /** Every page of the slice has been delivered. */
    record End(Slice slice, FetchSummary findings) implements SliceDelivery {}
}
