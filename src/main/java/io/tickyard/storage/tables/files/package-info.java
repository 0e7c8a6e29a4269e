/** A table's files: which it needs, which may hold some rows, and how they are opened. */
@NullMarked
package io.tickyard.storage.tables.files;

import org.jspecify.annotations.NullMarked;
