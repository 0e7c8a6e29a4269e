/** Compaction, and the removal of what no snapshot needs. */
@NullMarked
package io.tickyard.storage.tables.maintenance;

import org.jspecify.annotations.NullMarked;
