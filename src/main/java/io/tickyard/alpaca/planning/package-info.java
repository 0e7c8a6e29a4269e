/** Sizes a query and cuts it into slices. An estimate may cost time, never rows. */
@NullMarked
package io.tickyard.alpaca.planning;

import org.jspecify.annotations.NullMarked;
