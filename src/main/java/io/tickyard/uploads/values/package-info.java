/** Reads numbers and times as people's files spell them. Plain Java. */
@NullMarked
package io.tickyard.uploads.values;

import org.jspecify.annotations.NullMarked;
