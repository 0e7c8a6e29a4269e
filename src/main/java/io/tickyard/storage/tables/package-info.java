/** Iceberg tables: their names, columns, layout and snapshots. Knows nothing of jobs or of Alpaca. */
@NullMarked
package io.tickyard.storage.tables;

import org.jspecify.annotations.NullMarked;
