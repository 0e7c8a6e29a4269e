package io.tickyard.demo;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Fault;
import io.tickyard.simulator.Injection;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.Optional;
import java.util.stream.Stream;

/** Has the simulator send one daily bar that is far too high, so that an audit has something to find. */
final class BadTick {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final double TOO_HIGH = 1.3;

    private BadTick() {}

    /** It lasts until it is cleared. */
    static Injection plant(AlpacaSimulator simulator, String symbol, LocalDate day) {
        return simulator
                .faults()
                .always(
                        Fault.rewritingReply(page -> spoil(page, symbol, day)),
                        request -> request.parameter("timeframe").equals(Optional.of("1Day")));
    }

    private static String spoil(String page, String symbol, LocalDate day) {
        try {
            JsonNode reply = JSON.readTree(page);
            for (JsonNode bar : reply.path("bars").path(symbol)) {
                if (bar.path("t").asText().startsWith(day.toString())) {
                    Stream.of("o", "h", "l", "c", "vw")
                            .forEach(price -> ((ObjectNode) bar)
                                    .put(
                                            price,
                                            Math.round(100
                                                            * TOO_HIGH
                                                            * bar.path(price).asDouble())
                                                    / 100.0));
                }
            }
            return reply.toString();
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
