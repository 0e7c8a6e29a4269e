/** Batches as files: Parquet, Arrow, CSV and JSON Lines, the rolling from one file to the next, and staged Parquet. */
@NullMarked
package io.tickyard.storage.formats;

import org.jspecify.annotations.NullMarked;
