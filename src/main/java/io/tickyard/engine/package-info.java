/** All that joins storage to Spark: the session and its tasks, rows in Spark's forms, the sort, and the tasks that write results. */
@NullMarked
package io.tickyard.engine;

import org.jspecify.annotations.NullMarked;
