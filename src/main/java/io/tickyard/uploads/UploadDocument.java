package io.tickyard.uploads;

import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.PathItem;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.tickyard.jobs.JobReplies;
import java.util.Map;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.stereotype.Component;

/**
 * Describes the second address of each route that takes a form. A generated client sends only JSON to a route that takes both.
 */
@Component
public final class UploadDocument implements OpenApiCustomizer {
    public static final String UPLOAD = "/upload";

    private static final String FORM = "multipart/form-data";

    @Override
    public void customise(OpenAPI api) {
        Map.copyOf(api.getPaths()).forEach((path, routes) -> {
            Operation both = routes.getPost();
            MediaType form = both == null || both.getRequestBody() == null
                    ? null
                    : both.getRequestBody().getContent().get(FORM);
            if (both != null && form != null) {
                if (both.getTags().contains(SourceJobs.TAG)) {
                    JobReplies.describeDryRun(api, both, InputPreview.class);
                }
                // Under the plain type alone, openapi-generator imports a class for the form but does not make one.
                both.getRequestBody().getContent().addMediaType(FORM + "; charset=utf-8", form);
                api.path(
                        path + UPLOAD,
                        new PathItem()
                                .post(new Operation()
                                        .operationId(both.getOperationId() + "FromFile")
                                        .summary(both.getSummary() + ": only as a form")
                                        .tags(both.getTags())
                                        .parameters(both.getParameters())
                                        .responses(both.getResponses())
                                        .requestBody(new RequestBody()
                                                .required(true)
                                                .content(new Content().addMediaType(FORM, form)))));
            }
        });
    }
}
