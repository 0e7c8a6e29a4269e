package io.tickyard.platform.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import io.tickyard.errors.Code;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.util.ClassUtils;

/** Compares the schemas of an OpenAPI document with the Java types that Jackson reads and writes, field by field. */
final class SchemaCheck {
    private static final Map<Class<?>, String> PLAIN_TYPES = Map.of(
            String.class,
            "string",
            Boolean.class,
            "boolean",
            Integer.class,
            "integer int32",
            Long.class,
            "integer int64",
            Double.class,
            "number double",
            BigDecimal.class,
            "number",
            Instant.class,
            "string date-time",
            LocalDate.class,
            "string date");

    /** Only a schedule's step has it; the route has the table in its path. */
    private static final Set<String> UNDESCRIBED = Set.of("MaintenanceRequest.table");

    /** The records that are named otherwise than their schemas, where no signature leads to them. */
    private static final Map<String, String> RECORD_NAMES = Map.of("Job", "JobView", "SymbolReport", "SymbolPage");

    /** Requests that come back in a reply once they have been checked, and so have what they require. */
    private static final Set<String> ECHOED = Set.of("StreamRequest", "StreamSourceRequest", "ScheduleStep");

    private static final Map<String, Class<?>> RECORDS = new ConcurrentHashMap<>();

    private final JsonNode document;
    private final ObjectMapper json;
    private final SoftAssertions softly;
    private final boolean ofReplies;
    private final Set<String> reached = new TreeSet<>();
    private final Set<List<Object>> compared = new HashSet<>();

    SchemaCheck(JsonNode document, ObjectMapper json, SoftAssertions softly, boolean ofReplies) {
        this.ofReplies = ofReplies;
        this.document = document;
        this.json = json;
        this.softly = softly;
    }

    /** The names of the schemas that have been compared. */
    Set<String> reached() {
        return reached;
    }

    /** What a node refers to, or else the node itself. */
    JsonNode resolved(JsonNode node) {
        if (!node.has("$ref")) {
            return node;
        }
        JsonNode target = document.at(node.get("$ref").asText().substring(1));
        assertThat(target.isObject()).as("%s exists", node.get("$ref")).isTrue();
        return target;
    }

    private static String name(JsonNode reference) {
        return reference.path("$ref").asText().replaceFirst(".*/", "");
    }

    void compare(String place, Type type, JsonNode schema) {
        JavaType java = json.constructType(type);
        Class<?> raw = ClassUtils.resolvePrimitiveIfNecessary(java.getRawClass());
        if (schema.has("$ref")) {
            reached.add(name(schema));
            if (compared.add(List.of(name(schema), java))) {
                compare(name(schema), java, resolved(schema));
            }
        } else if (schema.has("oneOf") && mayBeNull(schema)) {
            compare(place, java, schema.at("/oneOf/0"));
        } else if (raw == Object.class || JsonNode.class.isAssignableFrom(raw)) {
            // The field is read later, as the record of its schema's name.
            schema.findParents("$ref").forEach(reference -> compareNamed(place, reference));
        } else if (raw.isEnum() || raw == Code.class) {
            compareChoices(place, raw == Code.class ? Code.all().stream() : Stream.of(raw.getEnumConstants()), schema);
        } else if (java.isCollectionLikeType()) {
            softly.assertThat(typeOf(schema)).as(place).isEqualTo("array");
            compare(place + "[]", java.getContentType(), schema.path("items"));
        } else if (java.isMapLikeType()) {
            softly.assertThat(typeOf(schema)).as(place).isEqualTo("object");
            compare(place + "{}", java.getContentType(), schema.path("additionalProperties"));
        } else if (raw.isRecord()) {
            compareRecord(place, java, schema);
        } else {
            softly.assertThat(typeOf(schema)).as("%s, a %s", place, raw).isEqualTo(PLAIN_TYPES.get(raw));
        }
    }

    /** For a schema that no signature gives a type to, such as that of a reply which its handler writes itself. */
    void compareNamed(String place, JsonNode reference) {
        String name = RECORD_NAMES.getOrDefault(name(reference), name(reference));
        compare(place, RECORDS.computeIfAbsent(name, SchemaCheck::recordNamed), reference);
    }

    private static Class<?> recordNamed(String name) {
        ClassPathScanningCandidateComponentProvider scanner = new ClassPathScanningCandidateComponentProvider(false);
        scanner.addIncludeFilter(
                (type, types) -> type.getClassMetadata().getClassName().matches(".*[.$]" + name));
        List<String> found = scanner.findCandidateComponents("io.tickyard").stream()
                .map(BeanDefinition::getBeanClassName)
                .toList();
        assertThat(found).as("the record for the schema %s", name).hasSize(1);
        return ClassUtils.resolveClassName(found.get(0), null);
    }

    private void compareChoices(String place, Stream<?> values, JsonNode schema) {
        softly.assertThat(typeOf(schema)).as(place).isEqualTo("string");
        softly.assertThat(texts(schema.path("enum")))
                .as("the values of %s", place)
                .hasSameElementsAs(
                        values.map(value -> json.valueToTree(value).asText()).toList());
    }

    private void compareRecord(String place, JavaType record, JsonNode schema) {
        Map<String, BeanPropertyDefinition> fields = fields(record);
        fields.keySet().removeIf(name -> UNDESCRIBED.contains(place + "." + name));
        softly.assertThat(schema.path("properties").properties().stream().map(Map.Entry::getKey))
                .as("the fields of %s, a %s", place, record.getRawClass())
                .containsExactlyInAnyOrderElementsOf(fields.keySet());
        fields.forEach((name, field) -> {
            JsonNode described = schema.path("properties").path(name);
            if (!described.isMissingNode()) {
                boolean raw = field.getPrimaryMember().hasAnnotation(JsonRawValue.class);
                compare(place + "." + name, raw ? Map.class : field.getPrimaryType(), described);
                comparePresence(
                        place + "." + name,
                        field,
                        described,
                        texts(schema.path("required")).contains(name));
                softly.assertThat(described.has("default"))
                        .as("%s.%s has a default, which a generated client would always send", place, name)
                        .isFalse();
            }
        });
    }

    /**
     * Generated clients must accept every reply, and tell one kind from another. They also send an empty list where none was
     * given, unless it may be null.
     */
    private void comparePresence(String place, BeanPropertyDefinition field, JsonNode schema, boolean required) {
        Class<?> record = field.getPrimaryMember().getDeclaringClass();
        for (RecordComponent component : record.getRecordComponents()) {
            if (component.getName().equals(field.getInternalName())) {
                boolean nullable = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
                boolean always = !record.isAnnotationPresent(JsonInclude.class)
                        && !component.getAccessor().isAnnotationPresent(JsonInclude.class);
                if (nullable && (always || field.getPrimaryType().isContainerType())) {
                    softly.assertThat(mayBeNull(schema))
                            .as("%s may be null", place)
                            .isTrue();
                } else if (always) {
                    softly.assertThat(required).as("%s is required", place).isTrue();
                }
                if (ofReplies && nullable && !always && !ECHOED.contains(record.getSimpleName())) {
                    softly.assertThat(required)
                            .as("%s is required, but can be left out", place)
                            .isFalse();
                }
            }
        }
    }

    private Map<String, BeanPropertyDefinition> fields(JavaType record) {
        Map<String, BeanPropertyDefinition> fields = new TreeMap<>();
        for (BeanPropertyDefinition field :
                json.getSerializationConfig().introspect(record).findProperties()) {
            if (field.getPrimaryMember().hasAnnotation(JsonUnwrapped.class)) {
                fields.putAll(fields(field.getPrimaryType()));
            } else {
                fields.put(field.getName(), field);
            }
        }
        return fields;
    }

    private static boolean mayBeNull(JsonNode schema) {
        return texts(schema.path("type")).contains("null")
                || schema.path("oneOf").valueStream().anyMatch(SchemaCheck::mayBeNull);
    }

    /** The type and the format, without null. */
    private static String typeOf(JsonNode schema) {
        List<String> words = new ArrayList<>(texts(schema.path("type")));
        words.remove("null");
        words.addAll(texts(schema.path("format")));
        return String.join(" ", words);
    }

    private static List<String> texts(JsonNode node) {
        return node.isTextual()
                ? List.of(node.asText())
                : node.valueStream().map(JsonNode::asText).toList();
    }
}
