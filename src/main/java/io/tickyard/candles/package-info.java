/** Jobs that build candles from trades. */
@NullMarked
package io.tickyard.candles;

import org.jspecify.annotations.NullMarked;
