package io.tickyard.simulator.replies;

import io.tickyard.simulator.data.Noise;
import io.tickyard.simulator.data.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The rows of one reply, and where the next begins unless this is the last. */
record RowPage(RowRequest query, List<Row> rows, @Nullable Cursor next) {
    /** Writes the reply. Its keys are never in ascending order, and its token stands first or last by chance. */
    String json() {
        if (query.route().isFlat()) {
            return flat();
        }
        Map<String, List<Row>> groups = new TreeMap<>();
        int length = 256;
        for (Row row : rows) {
            groups.computeIfAbsent(row.key(), unused -> new ArrayList<>()).add(row);
            length += row.json().length() + 1;
        }
        Noise noise = new Noise(rows.isEmpty() ? 0 : rows.get(0).time()).at(length);
        List<String> keys = new ArrayList<>(groups.keySet());
        Collections.rotate(keys, 1 + noise.below(0, keys.size() - 1));
        String token = "\"next_page_token\":" + (next == null ? "null" : '"' + next.encode() + '"');
        boolean tokenFirst = noise.oneIn(1, 2);

        StringBuilder json = new StringBuilder(length + 32 * keys.size());
        json.append('{')
                .append(tokenFirst ? token + "," : "")
                .append('"')
                .append(query.route().dataKey())
                .append("\":{");
        for (int i = 0; i < keys.size(); i++) {
            json.append(i == 0 ? "" : ",").append(Json.write(keys.get(i))).append(":[");
            for (Row row : groups.getOrDefault(keys.get(i), List.of())) {
                json.append(row.json()).append(',');
            }
            json.setCharAt(json.length() - 1, ']');
        }
        json.append('}');
        if (!query.variant().currency().equals("USD")) {
            json.append(",\"currency\":\"").append(query.variant().currency()).append('"');
        }
        return json.append(tokenFirst ? "" : "," + token).append('}').toString();
    }

    /** The Trading API leaves the token out of a last page. */
    private String flat() {
        String list = rows.stream().map(Row::json).collect(Collectors.joining(",", "[", "]"));
        String none = query.route().isTrading() ? "" : ",\"next_page_token\":null";
        String token = next == null ? none : ",\"next_page_token\":\"" + next.encode() + '"';
        return query.route().dataKey().isEmpty() ? list : "{\"" + query.route().dataKey() + "\":" + list + token + "}";
    }
}
