package io.tickyard.simulator;

import java.time.Instant;

/**
 * A request and its outcome.
 *
 * @param time when it arrived, by the simulator's clock
 * @param status 0 if the connection was reset
 * @param rows how many rows the reply held; 0 if a fault spoiled it
 */
public record LoggedRequest(ReceivedRequest request, Instant time, int status, int rows) {}
