/** The job that maintains a table. */
@NullMarked
package io.tickyard.upkeep;

import org.jspecify.annotations.NullMarked;
