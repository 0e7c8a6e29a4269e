/** Gets the rows of a read from Alpaca into the table for their kind. */
@NullMarked
package io.tickyard.read.through;

import org.jspecify.annotations.NullMarked;
