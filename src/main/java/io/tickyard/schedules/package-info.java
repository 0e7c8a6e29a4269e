/** Jobs that start by themselves at set times, and the metrics of how current their tables are. */
@NullMarked
package io.tickyard.schedules;

import org.jspecify.annotations.NullMarked;
