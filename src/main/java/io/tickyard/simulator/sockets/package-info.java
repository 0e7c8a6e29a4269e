/** The simulator's live sockets. */
@NullMarked
package io.tickyard.simulator.sockets;

import org.jspecify.annotations.NullMarked;
