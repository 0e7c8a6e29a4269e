package io.tickyard.platform;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks something that may hang, for a health check or a scrape that must not. One question is open at a time, however
 * many callers there are, and its answer serves them all for a while.
 */
public final class Probe<T> {
    private static final Logger LOG = LoggerFactory.getLogger(Probe.class);
    private static final Duration PATIENCE = Duration.ofSeconds(3);
    private static final Duration FRESH_FOR = Duration.ofSeconds(1);

    private final String subject;
    private final Callable<T> question;
    private final long patienceNanos;
    private final long freshNanos;
    private @Nullable CompletableFuture<T> answer;
    private long deadline;
    private long staleAt;
    private boolean failing;

    public Probe(String subject, Callable<T> question) {
        this(subject, question, PATIENCE, FRESH_FOR);
    }

    public Probe(String subject, Callable<T> question, Duration patience, Duration freshFor) {
        this.subject = subject;
        this.question = question;
        this.patienceNanos = patience.toNanos();
        this.freshNanos = freshFor.toNanos();
    }

    /** Empty if the question failed, or has been open for too long. The log has the cause, once an outage. */
    public Optional<T> get() {
        CompletableFuture<T> awaited;
        long left;
        synchronized (this) {
            if (answer == null || (answer.isDone() && System.nanoTime() - staleAt >= 0)) {
                deadline = System.nanoTime() + patienceNanos;
                answer = ask();
            }
            awaited = answer;
            left = deadline - System.nanoTime();
        }
        try {
            T value = awaited.get(left, TimeUnit.NANOSECONDS);
            report(null);
            return Optional.of(value);
        } catch (ExecutionException e) {
            report(String.valueOf(e.getCause()));
        } catch (TimeoutException e) {
            report("no answer within " + TimeUnit.NANOSECONDS.toMillis(patienceNanos) + " ms");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return Optional.empty();
    }

    private CompletableFuture<T> ask() {
        CompletableFuture<T> next = new CompletableFuture<>();
        Threads.daemon("probe", () -> {
                    try {
                        T value = question.call();
                        settle(() -> next.complete(value));
                    } catch (Exception | Error e) {
                        settle(() -> next.completeExceptionally(e));
                    }
                })
                .start();
        return next;
    }

    private synchronized void settle(Runnable completion) {
        staleAt = System.nanoTime() + freshNanos;
        completion.run();
    }

    private synchronized void report(@Nullable String failure) {
        if (failure != null && !failing) {
            LOG.warn("The check of {} fails: {}", subject, failure);
        } else if (failure == null && failing) {
            LOG.info("The check of {} passes again", subject);
        }
        failing = failure != null;
    }
}
