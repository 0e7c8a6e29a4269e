package io.tickyard.platform.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.media.Schema;
import java.lang.reflect.RecordComponent;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Says in the OpenAPI document which fields are always sent and which may be null, so that generated clients accept
 * every reply, and can tell one kind from another.
 */
@Component
@SuppressWarnings("rawtypes") // Swagger's own signatures are raw.
final class NullableFields implements ModelConverter {
    @Override
    public @Nullable Schema resolve(AnnotatedType type, ModelConverterContext context, Iterator<ModelConverter> chain) {
        Schema<?> resolved = chain.hasNext() ? chain.next().resolve(type, context, chain) : null;
        Class<?> record = Json.mapper().constructType(type.getType()).getRawClass();
        if (resolved == null || !record.isRecord()) {
            return resolved;
        }
        Schema<?> model = resolved.get$ref() == null
                ? resolved
                : context.getDefinedModels().get(resolved.get$ref().replaceFirst(".*/", ""));
        if (model != null && model.getProperties() != null) {
            for (RecordComponent field : record.getRecordComponents()) {
                describe(field, model);
            }
        }
        return resolved;
    }

    private static void describe(RecordComponent field, Schema<?> model) {
        JsonProperty renamed = field.getAccessor().getAnnotation(JsonProperty.class);
        String property = renamed == null || renamed.value().isEmpty() ? field.getName() : renamed.value();
        boolean nullable = field.getAnnotatedType().isAnnotationPresent(Nullable.class);
        boolean always = !field.getDeclaringRecord().isAnnotationPresent(JsonInclude.class)
                && !field.getAccessor().isAnnotationPresent(JsonInclude.class);
        // A generated client would send an empty list where none was given, which need not mean the same.
        boolean container = field.getType() == List.class || field.getType() == Map.class;
        if (nullable && (always || container)) {
            model.getProperties().computeIfPresent(property, (name, schema) -> orNull(schema));
        } else if (always
                && model.getProperties().containsKey(property)
                && (model.getRequired() == null || !model.getRequired().contains(property))) {
            model.addRequiredItem(property);
        }
    }

    private static Schema<?> orNull(Schema<?> schema) {
        if (schema.get$ref() != null) {
            return new Schema<>().oneOf(List.of(schema, new Schema<>().types(Set.of("null"))));
        }
        if (schema.getTypes() != null && !schema.getTypes().contains("null")) {
            Set<String> types = new LinkedHashSet<>(schema.getTypes());
            types.add("null");
            schema.setTypes(types);
        }
        return schema;
    }
}
