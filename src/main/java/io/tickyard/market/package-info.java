/** Datasets, symbols, timeframes and time ranges, and how people write them. Plain Java. */
@NullMarked
package io.tickyard.market;

import org.jspecify.annotations.NullMarked;
