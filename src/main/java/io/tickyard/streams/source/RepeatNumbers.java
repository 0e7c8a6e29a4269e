package io.tickyard.streams.source;

import io.tickyard.alpaca.live.LiveMessage;
import java.util.HashMap;
import java.util.Map;

/**
 * Numbers events that are alike in every field, so that the flattening can tell them from one event sent twice. The
 * second gets {@code "repeat":1}, the third 2. Each symbol's events must come in time order.
 */
final class RepeatNumbers {
    private final Map<String, Moment> latest = new HashMap<>();

    private record Moment(long time, Map<String, Integer> seen) {}

    LiveMessage number(LiveMessage message) {
        if (message.time() == LiveMessage.NO_TIME) {
            return message;
        }
        Moment moment = latest.get(message.symbol());
        if (moment == null || moment.time != message.time()) {
            moment = new Moment(message.time(), new HashMap<>(2));
            latest.put(message.symbol(), moment);
        }
        // What later became of a trade is no part of what it is.
        String json = message.json();
        int repeat = moment.seen.merge(
                        json.contains(",\"u\":\"") ? json.replaceFirst(",\"u\":\"\\w*\"", "") : json, 1, Integer::sum)
                - 1;
        return repeat == 0
                ? message
                : new LiveMessage(
                        message.type(),
                        message.symbol(),
                        message.time(),
                        "{\"repeat\":" + repeat + "," + json.substring(1));
    }
}
