package io.tickyard.release;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.testing.Api;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a running service offers over HTTP, a line for each thing that a program can depend on. */
final class HttpSurface {
    private static final Pattern SAMPLE = Pattern.compile("^(tickyard_\\w+)(?:\\{(.*)})? ", Pattern.MULTILINE);
    private static final Pattern LABEL = Pattern.compile("(\\w+)=\"");

    private final JsonNode document;
    private final Set<String> lines = new TreeSet<>();

    private HttpSurface(JsonNode document) {
        this.document = document;
    }

    /** Routes, with their parameters, statuses and fields. Fields go by where they stand, not by their schema's name. */
    static Set<String> routes(Api api) {
        HttpSurface surface =
                new HttpSurface(api.get("/v3/api-docs").expect(200).json());
        surface.document
                .path("paths")
                .forEachEntry((path, methods) -> methods.forEachEntry(
                        (method, operation) -> surface.addRoute("route " + method + " " + path, operation)));
        return surface.lines;
    }

    static Set<String> metrics(Api api) {
        Set<String> lines = new TreeSet<>();
        SAMPLE.matcher(api.get("/actuator/prometheus").expect(200).text())
                .results()
                .forEach(sample -> {
                    lines.add("metric " + sample.group(1));
                    LABEL.matcher(String.valueOf(sample.group(2)))
                            .results()
                            .forEach(label -> lines.add("metric " + sample.group(1) + " by " + label.group(1)));
                });
        return lines;
    }

    private void addRoute(String route, JsonNode operation) {
        lines.add(route);
        operation
                .path("parameters")
                .valueStream()
                .map(this::resolved)
                .forEach(parameter -> add(
                        route + " " + parameter.path("in").asText() + " "
                                + parameter.path("name").asText(),
                        parameter.path("schema"),
                        Set.of()));
        addContent(route + " takes", operation.path("requestBody"));
        operation
                .path("responses")
                .forEachEntry((status, reply) -> addContent(route + " gives " + status, resolved(reply)));
    }

    /** A parameter or a reply that several routes share stands in one place. */
    private JsonNode resolved(JsonNode node) {
        return node.has("$ref") ? document.at(node.get("$ref").asText().substring(1)) : node;
    }

    private void addContent(String place, JsonNode body) {
        lines.add(place);
        body.path("content")
                .forEachEntry((type, content) -> add(place + " " + type + " $", content.path("schema"), Set.of()));
    }

    private void add(String place, JsonNode schema, Set<String> within) {
        lines.add(place);
        String reference = schema.path("$ref").asText();
        if (!reference.isEmpty() && !within.contains(reference)) {
            Set<String> deeper = new HashSet<>(within);
            deeper.add(reference);
            add(place, document.at(reference.substring(1)), deeper);
        }
        JsonNode type = schema.path("type");
        (type.isTextual() ? List.of(type) : type).forEach(name -> lines.add(place + " is " + name.asText()));
        schema.path("enum").forEach(value -> lines.add(place + " = " + value.asText()));
        schema.path("properties").forEachEntry((name, field) -> add(place + "." + name, field, within));
        for (String inner : List.of("items", "additionalProperties")) {
            if (schema.path(inner).isObject()) {
                add(place + "[]", schema.path(inner), within);
            }
        }
        Stream.of("oneOf", "anyOf", "allOf")
                .forEach(choice -> schema.path(choice).forEach(option -> add(place, option, within)));
    }
}
