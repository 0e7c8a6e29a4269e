package io.tickyard.alpaca.rate;

import java.io.Serializable;

/**
 * Decides whether a request may go now. It never blocks, so one gate can serve the processes of a whole cluster; the
 * waiting, and who goes first, are the business of each process's {@link RateBudget}.
 */
public interface RateGate {
    /**
     * The answer to a request to pass.
     *
     * @param request the number to hand to {@link #finish}; 0 if the request must wait
     * @param waitNanos how long until it is worth asking again
     */
    record Pass(long request, long waitNanos) {
        public static Pass after(long nanos) {
            return new Pass(0, Math.max(1, nanos));
        }
    }

    /**
     * How a request ended.
     *
     * @param status of the reply; 0 where there was none
     */
    record Ending(long request, int status, RateHeaders headers, long nanos) implements Serializable {}

    /** A request in a hurry is one of a reader's first few, and may use the reserve. */
    Pass tryPass(boolean hurried);

    void finish(Ending ending);
}
