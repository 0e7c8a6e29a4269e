package io.tickyard.alpaca.pages;

import io.tickyard.alpaca.Findings;
import io.tickyard.alpaca.Slice;

/** What a {@link SliceReader} hands over: a slice's pages in order, then word that the slice is complete. */
public sealed interface Delivery permits Page, Delivery.End {
    Slice slice();

    /** Every page of the slice has been delivered. */
    record End(Slice slice, Findings findings) implements Delivery {}
}
