package io.tickyard.simulator;

/** An Alpaca subscription. It decides which data may be read; the {@link RateLimit} is set apart from it. */
public enum Plan {
    /** Is refused the last 15 minutes of the SIP feed. */
    FREE,
    TOP
}
