package io.tickyard.streams;

/** Where a stream is in its life. Only the first three are resumed after a restart. */
enum StreamState {
    /** Its source has yet to deliver: Alpaca has not confirmed the subscription, or a replay is being sorted. */
    STARTING,
    RUNNING,
    /** It was told to stop, and is flattening what its topic still holds. */
    STOPPING,
    STOPPED,
    /** Its source ran out, and every row is committed. */
    COMPLETED,
    FAILED;

    boolean hasEnded() {
        return this == STOPPED || this == COMPLETED || this == FAILED;
    }
}
