package io.tickyard.simulator;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;

/** What the simulator has been asked. A request is counted before any of its reply is sent. */
public final class Traffic {
    private static final int DEFAULT_LOG_LIMIT = 10_000;

    private final Deque<LoggedRequest> log = new ArrayDeque<>();
    private final Map<Integer, Long> countsByStatus = new TreeMap<>();
    private int logLimit = DEFAULT_LOG_LIMIT;
    private long rows;
    private int inFlight;
    private int peakInFlight;

    Traffic() {}

    /** Returns the latest requests, in the order their replies were made. */
    public synchronized List<LoggedRequest> log() {
        return List.copyOf(log);
    }

    /** Keeps only this many requests in the log, 10,000 by default; 0 turns it off. Counts are not affected. */
    public synchronized void logLimit(int requests) {
        if (requests < 0) {
            throw new IllegalArgumentException("log limit cannot be negative: " + requests);
        }
        logLimit = requests;
        trim();
    }

    public synchronized long requests() {
        return countsByStatus.values().stream().mapToLong(Long::longValue).sum();
    }

    public synchronized long count(int status) {
        return countsByStatus.getOrDefault(status, 0L);
    }

    public synchronized Map<Integer, Long> countsByStatus() {
        return new TreeMap<>(countsByStatus);
    }

    public synchronized long rows() {
        return rows;
    }

    /** Returns how many requests are waiting for their reply to begin, or are stalled in the middle of it. */
    public synchronized int inFlight() {
        return inFlight;
    }

    public synchronized int peakInFlight() {
        return peakInFlight;
    }

    /** Empties the log and zeroes the counts. */
    public synchronized void clear() {
        log.clear();
        countsByStatus.clear();
        rows = 0;
        peakInFlight = inFlight;
    }

    synchronized void reset() {
        clear();
        logLimit = DEFAULT_LOG_LIMIT;
    }

    /** Counts a request as in flight until the first run of the returned action. */
    public synchronized Runnable enter() {
        inFlight++;
        peakInFlight = Math.max(peakInFlight, inFlight);
        AtomicBoolean left = new AtomicBoolean();
        return () -> {
            if (left.compareAndSet(false, true)) {
                leave();
            }
        };
    }

    public synchronized void add(LoggedRequest request) {
        countsByStatus.merge(request.status(), 1L, Long::sum);
        rows += request.rows();
        log.addLast(request);
        trim();
    }

    private synchronized void leave() {
        inFlight--;
    }

    private void trim() {
        while (log.size() > logLimit) {
            log.removeFirst();
        }
    }
}
