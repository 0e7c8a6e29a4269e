package io.tickyard.alpaca;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.tickyard.market.Aliases;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Shape;
import io.tickyard.market.TimeRange;
import java.net.URI;
import java.net.URLEncoder;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Spells the URL of a page. It sends instants wherever it can: the zone that Alpaca gives a date is unknown. */
final class PageAddress {
    private static final Pattern BLANK = Pattern.compile("(&\\w+=|(?<=\\?)\\w+=)?\\{(\\w+)}");

    private PageAddress() {}

    static URI of(String endpoint, Query query, @Nullable String token) {
        Dataset dataset = query.dataset();
        Map<String, String> values = new HashMap<>();
        query.parameters().forEach((parameter, value) -> values.put(parameter.label(), encode(value)));
        values.remove(Parameter.STATUS.label(), Parameter.ANY_STATUS);
        if (!query.symbols().isEmpty()) {
            values.put(
                    "symbols",
                    query.symbols().stream()
                            .map(symbol -> dataset.shape() == Shape.SERIES ? Aliases.ticker(symbol) : symbol)
                            .map(PageAddress::encode)
                            .collect(joining(",")));
        }
        values.put("start", encode(dataset.timeText(start(query))));
        values.put("end", encode(dataset.timeText(query.range().end())));
        values.put("limit", String.valueOf(query.pageSize()));
        values.put("sort", query.descending() ? "desc" : "asc");
        // A parameter without a value is left out.
        String filled = BLANK.matcher(dataset.address())
                .replaceAll(blank -> values.containsKey(blank.group(2)) ? "$1" + values.get(blank.group(2)) : "");
        return URI.create(endpoint + filled.replace("?&", "?") + (token == null ? "" : "&page_token=" + encode(token)));
    }

    /** Alpaca may choose auctions by their day rather than by their prints, so the whole of the first day is asked for. */
    private static long start(Query query) {
        long start = query.range().start();
        return query.dataset().kind() == RecordKind.AUCTIONS
                ? TimeRange.midnight(TimeRange.date(start, query.dataset().zone()), ZoneOffset.UTC)
                : start;
    }

    private static String encode(String value) {
        return URLEncoder.encode(value, UTF_8).replace("+", "%20");
    }
}
