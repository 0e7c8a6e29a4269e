/** Writes to tables: data files in Spark tasks, and then one atomic commit. */
@NullMarked
package io.tickyard.engine.write;

import org.jspecify.annotations.NullMarked;
