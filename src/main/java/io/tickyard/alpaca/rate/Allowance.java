package io.tickyard.alpaca.rate;

import java.util.concurrent.TimeUnit;

/**
 * Works out from Alpaca's headers when the next request may go, without knowing whether the limit is a token
 * bucket or a fixed window.
 *
 * <p>Under either, what the last reply said remains, less what was sent since, is safe to spend at once. The last
 * tenth of the limit is a reserve, spread over the time until the reset. Under a window that uses the limit up
 * exactly; under a bucket each of those replies shows the refill, which is then spent. A request in a hurry may
 * dip into the reserve, so a small job never waits for a window that a large one emptied.
 *
 * <p>Times are those of {@link System#nanoTime}. Not thread-safe.
 */
final class Allowance {
    static final int LIMIT_UNTIL_LEARNED = 200;

    private static final long FIRST_PAUSE = TimeUnit.MILLISECONDS.toNanos(500);
    private static final long LONGEST_PAUSE = TimeUnit.SECONDS.toNanos(16);

    private long limit = LIMIT_UNTIL_LEARNED;
    private long credit = reserve();
    private long sent;
    private long learnedFrom;
    private long lastSentAt;
    private long resetAt;
    private long pausedUntil;
    private long nextPause = FIRST_PAUSE;

    Allowance(long now) {
        lastSentAt = now;
        resetAt = now;
        pausedUntil = now;
    }

    /** Requests a minute. */
    long limit() {
        return limit;
    }

    /** How many requests could go now without waiting. */
    long spare() {
        return Math.max(0, credit - reserve());
    }

    /** Whether a request may skip the steady pace of one per {@code minute / limit}. */
    boolean mayBurst(boolean hurried) {
        return credit > (hurried ? reserve() / 4 : reserve());
    }

    /** How long the next request must wait, the steady pace aside; zero or less for not at all. */
    long delay(long now, boolean hurried) {
        long pause = pausedUntil - now;
        if (mayBurst(hurried) || resetAt - now <= 0) {
            return pause;
        }
        long due = lastSentAt + (resetAt - lastSentAt) / (Math.max(0, credit) + 1);
        return Math.max(pause, due - now);
    }

    /** Notes a request, and returns the number by which its reply is known. */
    long send(long now) {
        credit--;
        lastSentAt = now;
        return ++sent;
    }

    void answered(long request, RateHeaders headers, long now) {
        if (request <= learnedFrom) {
            return;
        }
        nextPause = FIRST_PAUSE;
        if (headers.limit() > 0) {
            limit = headers.limit();
        }
        if (headers.remaining() >= 0) {
            learnedFrom = request;
            credit = headers.remaining() - (sent - request);
            resetAt = now + Math.max(0, headers.nanosToReset());
        }
    }

    /** After a 429 everything stops. Replies to requests already sent tell nothing new, so they are ignored. */
    void refused(long request, RateHeaders headers, long now) {
        if (request <= learnedFrom) {
            return;
        }
        learnedFrom = sent;
        credit = 0;
        resetAt = now;
        pausedUntil = now + Math.max(nextPause, headers.nanosToReset());
        nextPause = Math.min(2 * nextPause, LONGEST_PAUSE);
    }

    private long reserve() {
        return limit / 10;
    }
}
