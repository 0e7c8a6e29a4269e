/**
 * Turns a topic of Alpaca messages into rows, in Spark Structured Streaming; start at {@link
 * io.tickyard.streams.flatten.Flattening}. Within the package, a {@code long} time is microseconds since the epoch.
 */
@NullMarked
package io.tickyard.streams.flatten;

import org.jspecify.annotations.NullMarked;
