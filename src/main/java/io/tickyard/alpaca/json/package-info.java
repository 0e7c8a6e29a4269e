/** The values of Alpaca's records, read from bytes or by Jackson. Pages and stream messages share it. */
@NullMarked
package io.tickyard.alpaca.json;

import org.jspecify.annotations.NullMarked;
