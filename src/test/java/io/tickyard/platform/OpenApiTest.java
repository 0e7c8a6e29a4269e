package io.tickyard.platform;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class OpenApiTest extends ServiceTest {
    @Test
    void theFileInTheProjectIsWhatIsServed() throws IOException {
        String served = API.get("/v3/api-docs.yaml").expect(200).text();
        Files.writeString(Path.of("target", "openapi.yaml"), served);

        assertThat(Path.of("openapi.yaml"))
                .as("after a change to the API, copy target/openapi.yaml over openapi.yaml")
                .content()
                .isEqualToNormalizingNewlines(served);
    }

    @Test
    void everyExampleOfAnExtractionRunsAsItStands() {
        JsonNode paths = API.get("/v3/api-docs").json().path("paths");
        for (String type : List.of("bars", "trades", "quotes", "corporate-actions")) {
            JsonNode examples = paths.path("/jobs/" + type).at("/post/requestBody/content/application~1json/examples");
            assertThat(examples).isNotEmpty();
            for (JsonNode example : examples) {
                Api.Job job = API.run(type, example.path("value").toString()).succeeded();
                assertThat(job.rows()).as(example::toString).isPositive();
            }
        }
    }

    @Test
    void swaggerUiAndHealthAreServed() {
        assertThat(API.get("/swagger-ui/index.html").expect(200).text()).contains("swagger-ui");
        assertThat(API.get("/actuator/health").expect(200).json().path("status").asText())
                .isEqualTo("UP");
    }
}
