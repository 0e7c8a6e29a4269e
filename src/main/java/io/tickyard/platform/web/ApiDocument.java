package io.tickyard.platform;

import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import io.swagger.v3.oas.models.servers.Server;
import io.swagger.v3.oas.models.tags.Tag;
import java.util.Comparator;
import java.util.List;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.stereotype.Component;

/** What the OpenAPI document says of the service as a whole. */
@Component
final class ApiDocument implements OpenApiCustomizer {
    @Override
    public void customise(OpenAPI api) {
        api.info(new Info()
                        .title("Tickyard")
                        .version("1")
                        .description("Complete, exact Alpaca market data. Submit a job, poll it, download its result."))
                .servers(List.of(new Server().url("/")))
                .security(List.of(new SecurityRequirement().addList("apiKey"), new SecurityRequirement()))
                .getComponents()
                .addSecuritySchemes(
                        "apiKey",
                        new SecurityScheme()
                                .type(SecurityScheme.Type.HTTP)
                                .scheme("bearer")
                                .description("One of tickyard.api-keys, where any are set"));
        api.getTags().sort(Comparator.comparing(Tag::getName, String.CASE_INSENSITIVE_ORDER));
        ModelConverters.getInstance(true).read(Problem.class).forEach(api.getComponents()::addSchemas);
        ApiResponse problem = new ApiResponse()
                .description("A problem")
                .content(new Content()
                        .addMediaType(
                                "application/problem+json", new MediaType().schema(new Schema<>().$ref("Problem"))));
        api.getComponents().addResponses("Problem", problem);
        api.getPaths().values().stream()
                .flatMap(path -> path.readOperations().stream())
                .forEach(operation ->
                        operation.getResponses().addApiResponse("default", new ApiResponse().$ref("Problem")));
    }
}
