package io.tickyard.simulator;

import java.time.Instant;

/**
 * A record that a complete read must return.
 *
 * @param symbol the key that replies list it under; for a corporate action, its type key
 * @param time its {@code t}; for a corporate action, midnight UTC of its process date
 * @param json exactly the text that is served
 */
public record ExpectedRecord(String symbol, Instant time, String json) {}
