/** Iceberg tables: their catalog, layout, data files and atomic writes. Knows nothing of jobs or of Alpaca. */
@NullMarked
package io.tickyard.storage.tables;

import org.jspecify.annotations.NullMarked;
