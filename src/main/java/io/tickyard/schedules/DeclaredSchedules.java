package io.tickyard.schedules;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.google.common.base.CaseFormat;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.NamedSettings;
import io.tickyard.platform.web.JsonBodies;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/** Brings the store in line with {@code tickyard.schedules} at start. A mistake in one stops the start. */
@Component
final class DeclaredSchedules {
    static final String SETTINGS = "tickyard.schedules";

    /** Its keys are the user's names of columns, not fields. */
    private static final String COLUMNS = "columns";

    private final ObjectMapper json;

    DeclaredSchedules(Environment settings, Schedules schedules, ScheduleStore store, ObjectMapper json) {
        this.json = json;
        Map<String, Map<String, String>> declared = NamedSettings.read(settings, SETTINGS);
        declared.forEach((name, values) -> {
            try {
                schedules.put(name, request(values), true, Precondition.NONE);
            } catch (TickyardException e) {
                throw new TickyardException(e.code(), SETTINGS + "." + name + ": " + e.reason());
            }
        });
        store.all().stream()
                .filter(schedule -> schedule.declared() && !declared.containsKey(schedule.name()))
                .forEach(schedule -> schedules.remove(schedule.name()));
    }

    /** From one text that holds JSON, or from a setting for each field. */
    private ScheduleRequest request(Map<String, String> values) {
        String whole = values.get("");
        if (whole != null && values.size() > 1) {
            throw TickyardException.invalid("give either one JSON text or its fields, not both");
        }
        try {
            JsonNode body = whole == null ? tree(values, true) : json.readTree(whole);
            return json.treeToValue(body.isObject() ? body : json.createArrayNode(), ScheduleRequest.class);
        } catch (JsonProcessingException e) {
            throw JsonBodies.explain(e);
        }
    }

    /** Settings come flat, and as text: {@code then.0.request.read-mode}. An empty one stands for an empty list or none. */
    private JsonNode tree(Map<String, String> values, boolean ofFields) {
        String leaf = values.get("");
        if (leaf != null && values.size() == 1) {
            return leaf.isEmpty() ? NullNode.getInstance() : TextNode.valueOf(leaf);
        }
        Map<String, Map<String, String>> children = new LinkedHashMap<>();
        values.forEach((key, value) -> {
            String[] parts = key.split("\\.", 2);
            children.computeIfAbsent(parts[0], name -> new LinkedHashMap<>())
                    .put(parts.length == 1 ? "" : parts[1], value);
        });
        if (ofFields && children.keySet().stream().allMatch(name -> name.matches("\\d{1,9}"))) {
            ArrayNode list = json.createArrayNode();
            children.entrySet().stream()
                    .sorted(Comparator.comparingInt(item -> Integer.parseInt(item.getKey())))
                    .forEach(item -> list.add(tree(item.getValue(), true)));
            return list;
        }
        ObjectNode object = json.createObjectNode();
        children.forEach((name, child) -> object.set(
                ofFields && name.contains("-") ? CaseFormat.LOWER_HYPHEN.to(CaseFormat.LOWER_CAMEL, name) : name,
                tree(child, !name.equals(COLUMNS))));
        return object;
    }
}
