/** The ordered read: a table's rows by symbol and time, without a sort. And the folds over it. */
@NullMarked
package io.tickyard.storage.series;

import org.jspecify.annotations.NullMarked;
