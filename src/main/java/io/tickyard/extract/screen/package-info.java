/** What looks wrong in the rows of an extraction, seen as they pass. */
@NullMarked
package io.tickyard.extract.screen;

import org.jspecify.annotations.NullMarked;
