package io.tickyard.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A request as the simulator saw it.
 *
 * @param parameters decoded; of a repeated parameter, the first value
 * @param keysSent whether either key header was present, right or wrong
 */
public record ReceivedRequest(String path, Map<String, String> parameters, boolean keysSent) {
    /** Parses a request target; one whose escapes are broken is kept whole as the path. */
    public static ReceivedRequest parse(String target, boolean keysSent) {
        try {
            QueryStringDecoder decoder = new QueryStringDecoder(target, UTF_8, true, 1024, true);
            Map<String, String> parameters = new LinkedHashMap<>();
            decoder.parameters().forEach((name, values) -> parameters.put(name, values.get(0)));
            return new ReceivedRequest(decoder.path(), Collections.unmodifiableMap(parameters), keysSent);
        } catch (IllegalArgumentException e) {
            return new ReceivedRequest(target, Map.of(), keysSent);
        }
    }

    public Optional<Route> route() {
        return Route.at(path);
    }

    public Optional<String> parameter(String name) {
        return Optional.ofNullable(parameters.get(name));
    }

    /** Returns the symbols in the order they were asked for. */
    public List<String> symbols() {
        return parameter("symbols").map(list -> List.of(list.split(",", -1))).orElse(List.of());
    }

    public boolean hasPageToken() {
        return !parameters.getOrDefault("page_token", "").isEmpty();
    }
}
