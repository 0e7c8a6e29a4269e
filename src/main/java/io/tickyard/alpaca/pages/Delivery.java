package io.tickyard.alpaca;

/** What a {@link SliceReader} hands over: a slice's pages in order, then word that the slice is complete. */
public sealed interface Delivery permits Page, Delivery.End {
    Slice slice();

    /** Every page of the slice has been delivered. */
    record End(Slice slice, Findings findings) implements Delivery {}
}
