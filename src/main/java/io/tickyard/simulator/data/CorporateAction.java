package io.tickyard.simulator.data;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.replies.Json;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** A corporate action, with the values that a request can filter on. */
public record CorporateAction(Row row, Set<String> symbols, Set<String> cusips, String id) {
    static CorporateAction of(Row row) {
        JsonNode record = Json.parseLeniently(row.json());
        return new CorporateAction(
                row,
                valuesOf(record, "symbol"),
                valuesOf(record, "cusip"),
                record.path("id").asText());
    }

    private static Set<String> valuesOf(JsonNode node, String suffix) {
        Set<String> values = new HashSet<>();
        for (Map.Entry<String, JsonNode> field : node.properties()) {
            if (field.getKey().endsWith(suffix) && field.getValue().isTextual()) {
                values.add(field.getValue().asText());
            }
        }
        node.forEach(child -> values.addAll(valuesOf(child, suffix)));
        return values;
    }
}
