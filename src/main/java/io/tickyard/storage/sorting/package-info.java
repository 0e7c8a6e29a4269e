/** Rows by symbol and time: the merge of sorted runs, and the choice of rows. */
@NullMarked
package io.tickyard.storage.sorting;

import org.jspecify.annotations.NullMarked;
