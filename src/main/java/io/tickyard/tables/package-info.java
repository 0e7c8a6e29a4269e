/** Iceberg tables: their catalog, atomic writes, coverage and maintenance. Knows nothing of jobs or of Alpaca. */
@NullMarked
package io.tickyard.tables;

import org.jspecify.annotations.NullMarked;
