package io.tickyard.platform.web;

import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import io.swagger.v3.oas.models.servers.Server;
import io.swagger.v3.oas.models.tags.Tag;
import io.tickyard.errors.Code;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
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
        Objects.requireNonNull(api.getComponents().getSchemas().get("Warning"))
                .addProperty(
                        "code",
                        new StringSchema()
                                ._enum(Code.all().stream()
                                        .map(Code::name)
                                        .distinct()
                                        .toList())
                                .description(
                                        "A stream also warns of a failure that it is outliving, under that failure's code"));
        ModelConverters.getInstance(true).read(Problem.class).forEach(api.getComponents()::addSchemas);
        ApiResponse problem = new ApiResponse()
                .description("A problem")
                .content(new Content()
                        .addMediaType(
                                "application/problem+json", new MediaType().schema(new Schema<>().$ref("Problem"))));
        api.getComponents().addResponses("Problem", problem);
        api.getPaths().values().stream()
                .flatMap(path -> path.readOperations().stream())
                .forEach(operation -> {
                    operation.getResponses().putIfAbsent("default", new ApiResponse().$ref("Problem"));

                    // A parameter can be left out, but a URL has no null.
                    Stream.ofNullable(operation.getParameters())
                            .flatMap(List::stream)
                            .map(parameter -> parameter.getSchema().getTypes())
                            .filter(Objects::nonNull)
                            .forEach(types -> types.remove("null"));
                });

        api.getComponents().getSchemas().values().forEach(ApiDocument::describeDefaults);
    }

    /** A generated client sends a schema's defaults, also where their field does not belong. So they are given in words. */
    private static void describeDefaults(Schema<?> model) {
        if (model.getProperties() != null) {
            for (Schema<?> field : model.getProperties().values()) {
                if (field.getDefault() != null) {
                    field.description((field.getDescription() == null ? "" : field.getDescription() + ". ")
                            + "By default " + field.getDefault());
                    field.setDefault(null);
                    field.setDefaultSetFlag(false);
                }
            }
        }
    }
}
