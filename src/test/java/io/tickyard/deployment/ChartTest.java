package io.tickyard.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.marcnuri.helm.LintResult;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;

class ChartTest {
    private static Release plain;
    private static Release full;

    @BeforeAll
    static void render() throws IOException {
        plain = Release.of("");
        full = Release.everything();
    }

    @Test
    void passesStrictLint() {
        LintResult lint = Release.CHART.lint().strict().quiet().call();

        assertThat(lint.getMessages()).isEmpty();
        assertThat(lint.isFailed()).isFalse();
    }

    @Test
    void hasTheVersionOfTheService() throws IOException {
        String version = Release.YAML
                .readTree(Path.of("helm/Chart.yaml").toFile())
                .path("appVersion")
                .asText();

        assertThat(Files.readString(Path.of("pom.xml")))
                .containsIgnoringWhitespaces("<artifactId>tickyard</artifactId><version>" + version + "<");
    }

    @Test
    void byDefaultRunsOneReplicaWithNoRightsInTheCluster() {
        assertThat(plain.kinds())
                .containsExactlyInAnyOrder(
                        "StatefulSet", "Service", "ConfigMap", "PersistentVolumeClaim", "ServiceAccount");
        assertThat(plain.get("StatefulSet").at("/spec/replicas").asInt()).isOne();
        assertThat(plain.get("ServiceAccount")
                        .path("automountServiceAccountToken")
                        .asText())
                .isEqualTo("false");
        assertThat(plain.container().at("/resources/limits/memory").asText()).isNotEmpty();
    }

    /** The client's model classes are generated from Kubernetes's own schema. The operator's kinds have none. */
    @Test
    @SuppressWarnings("serial")
    void usesOnlyFieldsThatKubernetesHas() throws IOException {
        ObjectMapper strict = new ObjectMapper().setAnnotationIntrospector(new JacksonAnnotationIntrospector() {
            @Override
            public Boolean hasAnySetter(Annotated member) {
                return false;
            }
        });
        KubernetesSerialization models = new KubernetesSerialization();

        for (Release release : List.of(plain, full)) {
            for (JsonNode manifest : release.manifests()) {
                String version = manifest.path("apiVersion").asText();
                if (!version.startsWith("monitoring.coreos.com")) {
                    strict.treeToValue(
                            manifest,
                            models.getRegisteredKubernetesResource(
                                    version, manifest.path("kind").asText()));
                }
            }
        }
        assertThat(strict.treeToValue(executorPod(), Pod.class).getSpec().getNodeSelector())
                .containsEntry("pool", "data");
        assertThatThrownBy(() -> strict.readValue("{\"spec\": {\"contaners\": []}}", Pod.class))
                .hasMessageContaining("contaners");
    }

    @Test
    void meetsTheRestrictedPodSecurityStandard() throws IOException {
        for (JsonNode pod : List.of(plain.pod(), full.pod(), executorPod())) {
            JsonNode container = pod.at("/spec/containers/0/securityContext");
            assertThat(pod.at("/spec/securityContext/runAsNonRoot").asBoolean()).isTrue();
            assertThat(pod.at("/spec/securityContext/seccompProfile/type").asText())
                    .isEqualTo("RuntimeDefault");
            assertThat(container.path("allowPrivilegeEscalation").asText()).isEqualTo("false");
            assertThat(container.path("readOnlyRootFilesystem").asBoolean()).isTrue();
            assertThat(container.at("/capabilities/drop")).hasToString("[\"ALL\"]");
        }
    }

    @Test
    void routesToTheServiceAndNeverToAnExecutor() throws IOException {
        JsonNode selector = full.get("Service").at("/spec/selector");

        assertThat(full.pod().at("/metadata/labels").properties()).containsAll(selector.properties());
        assertThat(executorPod().at("/metadata/labels").properties().containsAll(selector.properties()))
                .isFalse();
        assertThat(full.get("Service").at("/metadata/labels").properties())
                .containsAll(full.get("ServiceMonitor")
                        .at("/spec/selector/matchLabels")
                        .properties());
        assertThat(full.get("Ingress").findValue("service").path("name").asText())
                .isEqualTo(Release.NAME);
    }

    @Test
    void givesSpringEachSettingAndSecretUnharmed() throws IOException {
        Binder settings = full.settings();

        assertThat(settings.bind("tickyard.api-keys", Bindable.listOf(String.class))
                        .get())
                .containsExactly("first-key", "second-key", "third-key");
        assertThat(settings.bind("spring.datasource.password", String.class).get())
                .isEqualTo("p@ss: #word");
        assertThat(settings.bind("tickyard.jobs.max-queued", String.class).get())
                .isEqualTo("2000000");
        assertThat(settings.bind("tickyard.jobs.result-ttl", String.class).get())
                .isEqualTo("1d");
        assertThat(mapOf(settings, "tickyard.s3"))
                .containsEntry("secret-access-key", "s3/secret")
                .containsEntry("region", "eu-west-1");
        assertThat(mapOf(settings, "tickyard.kafka.properties"))
                .containsEntry("max.request.size", "10485760")
                .containsEntry("sasl.jaas.config", "Module required user=\"a\";");
        assertThat(mapOf(settings, "tickyard.spark.conf"))
                .containsEntry("spark.kubernetes.container.image", "team/tickyard:7")
                .containsEntry("spark.kubernetes.driver.pod.name", "market-tickyard-0")
                .containsEntry("spark.kubernetes.executor.label.example.com/team", "quants")
                .containsEntry("spark.executor.instances", "3")
                .containsEntry("spark.executor.memory", "6g")
                .containsEntry("spark.authenticate", "false");
        assertThat(full.kinds()).doesNotContain("Secret");
    }

    @Test
    void givesEachScheduleAsTheJsonOfItsValues() throws IOException {
        JsonNode values = Release.YAML.readTree(Release.EVERYTHING.toFile()).at("/schedules/daily_bars");
        Map<String, String> schedules = mapOf(full.settings(), "tickyard.schedules");

        assertThat(values.toString()).contains("${API_KEYS}");
        assertThat(schedules).containsOnlyKeys("daily_bars");
        assertThat(new ObjectMapper().readTree(schedules.get("daily_bars"))).isEqualTo(values);
    }

    @Test
    void keepsApartWebhooksWhoseNamesDifferOnlyInPunctuation() throws IOException {
        assertThat(mapOf(full.settings(), "tickyard.webhooks[on-call]"))
                .isEqualTo(Map.of(
                        "url", "http://127.0.0.1:9/pager?token=a#b",
                        "secret", "whsec_cGFnZXIgc2VjcmV0IG9mIHRoZSBjaGFydCB0ZXN0",
                        "events", "job.failed,schedule.overdue"));
        assertThat(mapOf(full.settings(), "tickyard.webhooks[on_call]"))
                .isEqualTo(Map.of("url", "http://127.0.0.1:9/chat"));
    }

    @Test
    void putsAWebhookThatIsGivenInlineInASecretAlone() throws IOException {
        String values = "webhooks: {ops: {url: 'http://127.0.0.1:9/hidden', secret: aGlkZGVu}}";
        Release inline = Release.of(values);

        assertThat(mapOf(inline.settings(), "tickyard.webhooks.ops"))
                .isEqualTo(Map.of("url", "http://127.0.0.1:9/hidden", "secret", "aGlkZGVu"));
        assertThat(inline.manifests().toString()).doesNotContain("hidden", "aGlkZGVu");
        assertThat(Release.of(values.replace("/hidden", "/other")).pod()).isNotEqualTo(inline.pod());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        {} | -XX:ActiveProcessorCount=2
        resources: {requests: {cpu: 500m}} | -XX:ActiveProcessorCount=2
        resources: {requests: {cpu: 3500m}} | -XX:ActiveProcessorCount=4
        {resources: {requests: {cpu: 6.5}}, javaOptions: -Xmx1g} | -XX:ActiveProcessorCount=7 -Xmx1g
        resources: {limits: {cpu: 8}} | ''
        resources: null | ''
        """)
    void sizesTheJvmByTheRequestedCpusUnlessThereIsALimit(String values, String flags) {
        assertThat(Release.of(values).environment()).containsEntry("JAVA_OPTS", flags);
    }

    @Test
    void restartsTheServiceWhenASettingChanges() {
        String annotations = "/metadata/annotations";

        assertThat(Release.of("jobs: {maxRunning: 2}").pod().at(annotations))
                .isNotEqualTo(plain.pod().at(annotations));
        assertThat(Release.of("service: {port: 80}").pod()).isEqualTo(plain.pod());
    }

    @Test
    void needsNoSecretForOpenCryptoOnAnExistingVolume() {
        Release open = Release.of("""
                auth: {allowUnauthenticated: true}
                alpaca: {secretName: ""}
                persistence: {existingClaim: mine}
                monitoring: {serviceMonitor: {enabled: true}}""");

        assertThat(open.container().findValues("secretKeyRef")).isEmpty();
        assertThat(open.get("ServiceMonitor").findValues("authorization")).isEmpty();
        assertThat(open.file("application.yaml")).contains("allow-unauthenticated: true");
        assertThat(open.kinds()).doesNotContain("PersistentVolumeClaim");
        assertThat(open.pod().findValuesAsText("claimName")).containsExactly("mine");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            replicaCount: 2                                          | replicaCount
            alpaca: {secretKey: plain}                               | secretKey
            jobs: {resultTtl: a week}                                | resultTtl
            postgresql: {url: "postgres://db/market"}                | url
            postgresql: {url: "jdbc:postgresql://db/m?password=x"}   | url
            s3: {warehouse: bucket}                                  | warehouse
            spark: {executors: 2}                                    | needs s3.warehouse
            pinot: {controller: "http://pinot.invalid"}              | needs kafka.bootstrapServers
            schedules: {daily: {cron: "0 0 * * *"}}                  | job
            webhooks: {Ops: {urlKey: ops}}                           | Ops
            webhooks: {ops: {events: [job.failed]}}                  | needs one of urlKey and url
            webhooks: {ops: {urlKey: a, url: b}}                     | needs one of urlKey and url
            webhooks: {ops: {urlKey: a, secret: b, secretKey: c}}    | only one of secretKey and secret
            webhooks: {ops: {urlKey: ops, events: [failed]}}         | job.failed
            ingress: {enabled: true}                                 | needs ingress.host
            """)
    void refusesValuesThatCannotWork(String values, String named) {
        assertThatThrownBy(() -> Release.of(values)).hasMessageContaining(named);
    }

    private static JsonNode executorPod() throws IOException {
        return Release.YAML.readTree(full.file("executor-pod.yaml"));
    }

    private static Map<String, String> mapOf(Binder settings, String prefix) {
        return settings.bind(prefix, Bindable.mapOf(String.class, String.class)).get();
    }
}
