package io.tickyard.alpaca;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Spells the URL of a page. It sends instants wherever it can: the zone that Alpaca gives a date is unknown. */
final class PageAddress {
    private PageAddress() {}

    static URI of(String endpoint, Query query, @Nullable String token) {
        String path = query.dataset().path();
        StringJoiner parameters = new StringJoiner("&");
        if (!query.symbols().isEmpty()) {
            parameters.add(query.symbols().stream().map(PageAddress::encode).collect(joining(",", "symbols=", "")));
        }
        parameters.add("start=" + encode(query.dataset().timeText(query.range().start())));
        parameters.add("end=" + encode(query.dataset().timeText(query.range().end())));
        parameters.add("limit=" + query.pageSize());
        for (Map.Entry<Parameter, String> parameter : query.parameters().entrySet()) {
            String name = parameter.getKey().label();
            if (path.contains("{" + name + "}")) {
                path = path.replace("{" + name + "}", encode(parameter.getValue()));
            } else {
                parameters.add(name + "=" + encode(parameter.getValue()));
            }
        }
        if (query.descending()) {
            parameters.add("sort=desc");
        }
        if (token != null) {
            parameters.add("page_token=" + encode(token));
        }
        return URI.create(endpoint + path + "?" + parameters);
    }

    private static String encode(String value) {
        return URLEncoder.encode(value, UTF_8).replace("+", "%20");
    }
}
