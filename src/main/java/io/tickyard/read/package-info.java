/** The routes of rows, tables and results, and the Iceberg REST catalog. */
@NullMarked
package io.tickyard.read;

import org.jspecify.annotations.NullMarked;
