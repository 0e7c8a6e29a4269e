/** Reads of tables in Spark: the catalog for SQL, the ordered read in tasks, and the files that only Spark can read. */
@NullMarked
package io.tickyard.engine.scan;

import org.jspecify.annotations.NullMarked;
