/** The factors by which raw bars are adjusted, checked against Alpaca's own adjusted closes. */
@NullMarked
package io.tickyard.extract.adjust;

import org.jspecify.annotations.NullMarked;
