/** Inputs whose columns have types: Parquet, Arrow, a job's result or a table. */
@NullMarked
package io.tickyard.uploads.typed;

import org.jspecify.annotations.NullMarked;
