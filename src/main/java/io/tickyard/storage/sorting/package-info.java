/** Puts rows in order: by merging runs that are already by symbol and time, or else by a sort in Spark. */
@NullMarked
package io.tickyard.storage.sorting;

import org.jspecify.annotations.NullMarked;
