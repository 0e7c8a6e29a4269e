package io.tickyard.jobs;

/** Where a job stands. {@code SUCCEEDED} means every row, once; anything less is named in its warnings. */
public enum JobState {
    QUEUED,
    RUNNING,
    SUCCEEDED,
    FAILED,
    CANCELLED;

    public boolean hasEnded() {
        return this != QUEUED && this != RUNNING;
    }
}
