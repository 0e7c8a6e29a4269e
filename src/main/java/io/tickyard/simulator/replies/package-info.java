/** The simulator's HTTP side: requests, paging, limits and replies. */
@NullMarked
package io.tickyard.simulator.replies;

import org.jspecify.annotations.NullMarked;
