package io.tickyard.streams.flatten;

/**
 * How much a batch may take, and whether batches wait for the trigger.
 *
 * <p>Spark limits a batch by Kafka records, but memory goes by events, and a record holds one or thousands. So the limit
 * follows what the batches turn out to hold.
 *
 * @param behind whether to run batch after batch, because there is more than one batch's worth waiting
 */
record BatchPace(long records, boolean behind) {
    static final int EVENTS_A_BATCH = 2_000_000;
    static final BatchPace FIRST = new BatchPace(250, false);
    private static final long MOST_RECORDS = 100_000;

    /** How many records like these make a batch. */
    static long fitting(long records, long events) {
        return Math.max(1, Math.min(MOST_RECORDS, (long) ((double) records * EVENTS_A_BATCH / Math.max(1, events))));
    }

    /** A change restarts the query, so the limit moves only when it is far out. */
    BatchPace after(long recordsRead, long events) {
        boolean full = recordsRead >= records * 0.9 || events >= EVENTS_A_BATCH;
        long fitting = fitting(recordsRead, events);
        // A third is enough to ask for more, because transaction markers take up offsets too.
        boolean wrong =
                (recordsRead >= records / 3.0 && fitting > 1.5 * records) || (recordsRead > 0 && fitting < records / 2);
        return new BatchPace(wrong ? fitting : records, full);
    }
}
