/** The rows that the simulator serves, generated or recorded. */
@NullMarked
package io.tickyard.simulator.data;

import org.jspecify.annotations.NullMarked;
