/** The routes that answer with rows, and the Iceberg REST catalog. */
@NullMarked
package io.tickyard.read;

import org.jspecify.annotations.NullMarked;
