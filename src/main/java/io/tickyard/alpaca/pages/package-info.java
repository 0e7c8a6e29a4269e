/** Decodes Alpaca's replies into columns. */
@NullMarked
package io.tickyard.alpaca.pages;

import org.jspecify.annotations.NullMarked;
