/** The ordered read: a table's rows by symbol and time, without a sort. */
@NullMarked
package io.tickyard.storage.series;

import org.jspecify.annotations.NullMarked;
