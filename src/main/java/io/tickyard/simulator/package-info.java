/**
 * A local stand-in for Alpaca's market data API, REST and WebSocket; start at {@link io.tickyard.simulator.AlpacaSimulator}.
 *
 * <p>It depends on no other Tickyard package, so that a mistake in the client's parsing or paging cannot be mirrored
 * here. Inside the package, a {@code long} time is nanoseconds since the epoch and ranges include both ends.
 */
@NullMarked
package io.tickyard.simulator;

import org.jspecify.annotations.NullMarked;
