package io.tickyard.alpaca.live;

import io.tickyard.errors.TickyardException;
import java.util.List;

/** Hears of one subscription. Calls come from the feed's one thread, in order, and must not block. */
public interface LiveListener {
    /** Alpaca has confirmed the subscription, for the first time or after an interruption. */
    void subscribed();

    /** The messages of one frame that the subscription asked for. */
    void received(List<LiveMessage> messages);

    /** The connection is lost or cannot be made, and will be tried again. What is sent meanwhile is missed. */
    void interrupted(Interruption why);

    /** Alpaca has refused the subscription for good. No call follows. */
    void failed(TickyardException why);
}
