package io.tickyard.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.marcnuri.helm.Helm;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.testing.S3Server;
import io.tickyard.testing.Scratch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.io.ByteArrayResource;

/** What Helm renders from the chart. */
public record Release(List<JsonNode> manifests) {
    public static final String NAME = "market-tickyard";
    public static final String NAMESPACE = "research";

    static final Helm CHART = new Helm(Path.of("helm").toAbsolutePath());
    static final Path EVERYTHING = Path.of("src/test/resources/helm/everything.yaml");
    static final YAMLMapper YAML = new YAMLMapper();

    /** The Secrets that the tests' values name, and the fields of a pod. */
    private static final Map<String, String> CLUSTER = Map.ofEntries(
            Map.entry("tickyard/api-keys", "first-key,second-key"),
            Map.entry("tickyard/metrics-key", "third-key"),
            Map.entry("tickyard/alpaca-key-id", AlpacaSimulator.KEY_ID),
            Map.entry("tickyard/alpaca-secret-key", AlpacaSimulator.SECRET_KEY),
            Map.entry("tickyard/s3-access-key-id", S3Server.KEY_ID),
            Map.entry("tickyard/s3-secret-access-key", S3Server.SECRET_KEY),
            Map.entry("tickyard/postgresql-password", "test"),
            Map.entry("database/postgresql-password", "p@ss: #word"),
            Map.entry("bucket/s3-access-key-id", "access"),
            Map.entry("bucket/s3-secret-access-key", "s3/secret"),
            Map.entry("broker/kafka-jaas-config", "Module required user=\"a\";"),
            Map.entry("hooks/pager-url", "http://127.0.0.1:9/pager?token=a#b"),
            Map.entry("hooks/pager-secret", "whsec_cGFnZXIgc2VjcmV0IG9mIHRoZSBjaGFydCB0ZXN0"),
            Map.entry("tickyard/chat-url", "http://127.0.0.1:9/chat"),
            Map.entry("metadata.name", "market-tickyard-0"),
            Map.entry("status.podIP", "127.0.0.1"));

    /** With every optional part on. */
    static Release everything() throws IOException {
        return of(Files.readString(EVERYTHING));
    }

    /** With these values, as YAML. */
    public static Release of(String values) {
        try {
            String rendered = CHART.template()
                    .withName("market")
                    .withNamespace(NAMESPACE)
                    .withKubeVersion("1.31.0")
                    .withValuesFile(Files.writeString(Files.createTempFile(Scratch.root(), "values", ".yaml"), values))
                    .call();
            return new Release(YAML.readerFor(JsonNode.class).<JsonNode>readValues(rendered).readAll().stream()
                    .filter(manifest -> manifest.has("kind"))
                    .toList());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public JsonNode get(String kind) {
        return get(kind, NAME);
    }

    public JsonNode get(String kind, String name) {
        List<JsonNode> found = manifests.stream()
                .filter(manifest -> manifest.path("kind").asText().equals(kind)
                        && manifest.at("/metadata/name").asText().equals(name))
                .toList();
        assertThat(found).as("%s %s", kind, name).hasSize(1);
        return found.get(0);
    }

    List<String> kinds() {
        return manifests.stream()
                .map(manifest -> manifest.path("kind").asText())
                .toList();
    }

    JsonNode pod() {
        return get("StatefulSet").at("/spec/template");
    }

    JsonNode container() {
        return pod().at("/spec/containers/0");
    }

    /** A file of the ConfigMap that the service mounts. */
    String file(String name) {
        return get("ConfigMap").path("data").path(name).asText();
    }

    /** The settings as Spring reads them in the pod. */
    Binder settings() throws IOException {
        ConfigurableEnvironment environment = new AbstractEnvironment() {};
        new YamlPropertySourceLoader()
                .load("chart", new ByteArrayResource(file("application.yaml").getBytes(UTF_8)))
                .forEach(environment.getPropertySources()::addFirst);
        environment.getPropertySources().addLast(new MapPropertySource("pod", new HashMap<>(environment())));
        return Binder.get(environment);
    }

    /** The service's variables. */
    Map<String, String> environment() {
        return environment(container(), secrets());
    }

    /** Those of the cluster, and the chart's own. */
    private Map<String, String> secrets() {
        Map<String, String> entries = new HashMap<>(CLUSTER);
        manifests.stream()
                .filter(manifest -> manifest.path("kind").asText().equals("Secret"))
                .forEach(secret -> secret.path("data")
                        .forEachEntry((key, value) -> entries.put(
                                secret.at("/metadata/name").asText() + "/" + key,
                                new String(Base64.getDecoder().decode(value.asText()), UTF_8))));
        return entries;
    }

    /** A container's variables, as a kubelet would resolve them. */
    static Map<String, String> environment(JsonNode container) {
        return environment(container, CLUSTER);
    }

    private static Map<String, String> environment(JsonNode container, Map<String, String> cluster) {
        Map<String, String> environment = new LinkedHashMap<>();
        for (JsonNode variable : container.path("env")) {
            JsonNode secret = variable.at("/valueFrom/secretKeyRef");
            String source = secret.isObject()
                    ? secret.path("name").asText() + "/" + secret.path("key").asText()
                    : variable.at("/valueFrom/fieldRef/fieldPath").asText();
            environment.put(
                    variable.path("name").asText(),
                    source.isEmpty()
                            ? variable.path("value").asText()
                            : Objects.requireNonNull(cluster.get(source), source));
        }
        return environment;
    }
}
