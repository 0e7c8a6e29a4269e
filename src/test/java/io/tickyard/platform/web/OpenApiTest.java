package io.tickyard.platform.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceTest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class OpenApiTest extends ServiceTest {
    @Test
    void theFileInTheProjectIsWhatIsServed() throws IOException {
        Path file = Path.of("openapi.yaml");

        assertThat(file)
                .content()
                .isEqualToNormalizingNewlines(
                        API.get("/v3/api-docs.yaml").expect(200).text());
        assertThat(API.get("/v3/api-docs").expect(200).json()).isEqualTo(new YAMLMapper().readTree(file.toFile()));
    }

    @Test
    void everyExampleOfAJobRunsAsItStands() {
        // The examples that read a table name this one.
        API.delete("/tables/trades");
        API.run(
                        "trades",
                        "{'symbols': 'AAPL', 'start': '2024-03-05 15:00', 'end': '2024-03-05 15:05', 'output': {'table': 'trades'}}")
                .succeeded();
        JsonNode paths = API.get("/v3/api-docs").json().path("paths");
        for (String type : List.of("bars", "trades", "quotes", "corporate-actions", "candles", "import", "query")) {
            JsonNode body = paths.path("/jobs/" + type).at("/post/requestBody/content/application~1json");
            List<JsonNode> examples = new ArrayList<>(body.path("examples").findValues("value"));
            examples.addAll(body.findValues("example"));
            assertThat(examples).as(type).isNotEmpty();
            for (JsonNode example : examples) {
                Api.Reply reply = API.postExactly("/jobs/" + type + "?wait=60s", example.toString());
                assertThat(new Api.Job(API, reply.expect(200).json())
                                .succeeded()
                                .rows())
                        .as(example::toString)
                        .isPositive();
            }
        }
        API.delete("/tables/trades").expect(204);
    }

    @Test
    void swaggerUiAndHealthAreServed() {
        assertThat(API.get("/swagger-ui.html").expect(302).header("Location")).isEqualTo("/swagger-ui/index.html");
        String page = API.get("/swagger-ui/index.html").expect(200).text();
        assertThat(page).contains("swagger-ui");
        assertThat(Pattern.compile("/webjars/[^\"]+").matcher(page).results())
                .isNotEmpty()
                .allSatisfy(file -> API.get(file.group()).expect(200));
        assertThat(API.get("/actuator/health").expect(200).json().path("status").asText())
                .isEqualTo("UP");
    }
}
