/** Compaction, the removal of what no snapshot needs, and the upkeep that runs them unasked. */
@NullMarked
package io.tickyard.engine.maintenance;

import org.jspecify.annotations.NullMarked;
