package io.tickyard.streams;

import io.github.resilience4j.core.IntervalFunction;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;

/** Runs the parts of a stream, each again and again until it succeeds. A stream outlives any outage. */
record Retrier(String stream, StreamVitals vitals, BooleanSupplier shuttingDown) {
    private static final Logger LOG = LoggerFactory.getLogger(Retrier.class);
    private static final IntervalFunction BACKOFF =
            IntervalFunction.ofExponentialRandomBackoff(Duration.ofMillis(500), 2, 0.5, Duration.ofSeconds(30));

    interface Work {
        void run() throws Exception;
    }

    /**
     * Shows each failure as a warning meanwhile.
     *
     * @throws TickyardException for a failure that only the user can put right
     */
    void run(String part, Work work) throws InterruptedException {
        int failures = 0;
        while (true) {
            long began = System.nanoTime();
            try {
                work.run();
                vitals.clear(part);
                return;
            } catch (Exception | OutOfMemoryError e) {
                // Libraries wrap interrupts in many ways, and what fails while the process goes down is no fault.
                if (shuttingDown.getAsBoolean() || e instanceof InterruptedException) {
                    throw new InterruptedException();
                }
                TickyardException coded = explain(e);
                if (coded.code().kind() == ErrorCode.Kind.USER) {
                    vitals.clear(part);
                    throw coded;
                }
                report(part, coded);
            }
            failures = System.nanoTime() - began > TimeUnit.MINUTES.toNanos(5) ? 1 : Math.min(failures + 1, 20);
            Thread.sleep(BACKOFF.apply(failures));
        }
    }

    /** Spark's own Kafka clients fail with no code of ours. */
    private static TickyardException explain(Throwable failure) {
        TickyardException coded = TickyardException.from(failure);
        Throwable root = NestedExceptionUtils.getMostSpecificCause(failure);
        return coded.code() == ErrorCode.INTERNAL_ERROR && root instanceof KafkaException
                ? new TickyardException(
                        ErrorCode.KAFKA_UNAVAILABLE,
                        "Kafka failed with a " + root.getClass().getSimpleName() + ".",
                        failure)
                : coded;
    }

    private void report(String part, TickyardException failure) {
        if (vitals.trouble(part, failure.code(), "The " + part + " is being tried again. " + failure.reason())) {
            LOG.warn(
                    "Stream {}: the {} failed, and will be tried again. {}",
                    stream,
                    part,
                    failure.reason(),
                    failure.code().kind() == ErrorCode.Kind.INTERNAL ? failure.getCause() : null);
        }
    }
}
