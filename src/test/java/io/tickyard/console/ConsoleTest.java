package io.tickyard.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.market.Dataset;
import io.tickyard.market.Parameter;
import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceTest;
import java.net.URI;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** What can be checked without a browser. {@link ConsoleIT} has the rest. */
class ConsoleTest extends ServiceTest {
    private static final Pattern REFERENCE =
            Pattern.compile("(?:src=\"|rel=\"\\w+\" href=\"|^import .* from '|import\\(')([^\"']+)", Pattern.MULTILINE);

    @Test
    void servesAllThatThePageLoadsItself() {
        Set<String> loaded = new HashSet<>();

        load(URI.create("/"), loaded);

        assertThat(loaded).contains("/console/main.js", "/webjars/echarts/dist/echarts.esm.min.js");
    }

    private static void load(URI file, Set<String> loaded) {
        assertThat(file).hasNoHost();
        if (loaded.add(file.getPath())) {
            String text = API.get(file.getPath()).expect(200).text();
            if (!file.getPath().startsWith("/webjars")) {
                REFERENCE.matcher(text).results().forEach(found -> load(file.resolve(found.group(1)), loaded));
            }
        }
    }

    @Test
    void holdsThePageButNotSwaggerToAStrictPolicy() {
        assertThat(API.get("/").header("Content-Security-Policy"))
                .contains("default-src 'none'", "require-trusted-types-for 'script'")
                .doesNotContain("unsafe");
        assertThat(API.get("/swagger-ui/index.html").expect(200).header("Content-Security-Policy"))
                .isNull();
    }

    @Test
    void offersEveryDatasetAndHasAFieldForEveryParameter() {
        JsonNode about = API.get("/about").expect(200).json();

        assertThat(about.path("source").asText()).isEqualTo("alpaca");
        assertThat(about.path("datasets")).hasSameSizeAs(Dataset.values()).contains(Api.parse("""
                        {"type": "bars", "assetClass": "crypto", "parameters": ["timeframe", "location"],
                         "selectors": ["symbols", "universe", "start", "end"]}"""));
        String fields = API.get("/console/extraction-fields.js").text();
        assertThat(Parameter.values()).allMatch(parameter -> fields.contains(parameter.label() + ": field("));
    }
}
