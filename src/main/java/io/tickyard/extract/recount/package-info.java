/** Holds fetched rows against the table's: the days that Alpaca no longer has, the price basis, and the doubts. */
@NullMarked
package io.tickyard.extract.recount;

import org.jspecify.annotations.NullMarked;
