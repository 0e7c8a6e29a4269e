/** Corporate actions: how they are read and kept, the names that they give a stock, and what they do to its prices. */
@NullMarked
package io.tickyard.extract.actions;

import org.jspecify.annotations.NullMarked;
