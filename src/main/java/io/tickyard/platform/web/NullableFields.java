package io.tickyard.platform;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.media.Schema;
import java.lang.reflect.RecordComponent;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Says in the OpenAPI document which fields are sent as null, so that generated clients accept them. */
@Component
@SuppressWarnings("rawtypes") // Swagger's own signatures are raw.
final class NullableFields implements ModelConverter {
    @Override
    public @Nullable Schema resolve(AnnotatedType type, ModelConverterContext context, Iterator<ModelConverter> chain) {
        Schema<?> resolved = chain.hasNext() ? chain.next().resolve(type, context, chain) : null;
        Class<?> record = Json.mapper().constructType(type.getType()).getRawClass();
        if (resolved == null || !record.isRecord() || record.isAnnotationPresent(JsonInclude.class)) {
            return resolved;
        }
        Schema<?> model = resolved.get$ref() == null
                ? resolved
                : context.getDefinedModels().get(resolved.get$ref().replaceFirst(".*/", ""));
        if (model != null && model.getProperties() != null) {
            for (RecordComponent field : record.getRecordComponents()) {
                if (field.getAnnotatedType().isAnnotationPresent(Nullable.class)
                        && !field.getAccessor().isAnnotationPresent(JsonInclude.class)) {
                    model.getProperties().computeIfPresent(field.getName(), (name, schema) -> orNull(schema));
                }
            }
        }
        return resolved;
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
