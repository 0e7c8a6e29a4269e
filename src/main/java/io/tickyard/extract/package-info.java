/** Jobs that fetch a dataset from Alpaca. */
@NullMarked
package io.tickyard.extract;

import org.jspecify.annotations.NullMarked;
