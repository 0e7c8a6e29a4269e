package io.tickyard.read;

import io.swagger.v3.oas.models.OpenAPI;
import org.apache.commons.lang3.StringUtils;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.stereotype.Component;

/** Gives each of the routes that share a method its own name. */
@Component
final class DataDocument implements OpenApiCustomizer {
    @Override
    public void customise(OpenAPI api) {
        api.getPaths().forEach((path, routes) -> {
            if (path.startsWith("/data/")) {
                String kind = StringUtils.capitalize(StringUtils.substringAfterLast(path, "/"));
                routes.getGet().operationId("get" + kind);
                routes.getPost().operationId("post" + kind);
            }
        });
    }
}
