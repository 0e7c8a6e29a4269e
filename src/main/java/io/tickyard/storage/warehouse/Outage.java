package io.tickyard.storage.warehouse;

/**
 * Keeps a caller from waiting on a warehouse in S3 that is away. Iceberg and the SDK try again for minutes, which suits
 * a job but not a request.
 */
public interface Outage {
    /** Fails if this thread serves a request, and the warehouse is away. */
    void failRequestIfAny();
}
