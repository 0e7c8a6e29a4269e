package io.tickyard.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.Command;
import io.tickyard.testing.Expected;
import io.tickyard.testing.Postgres;
import io.tickyard.testing.S3Server;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Runs the image as a kubelet would run the chart's pods: with their variables, files, volumes and probes. */
class ImageIT {
    private static final int USER = 10001;
    private static final String KEY = "second-key";
    private static final String BARS =
            "{'symbols': ['IBM', 'KO'], 'timeframe': '1Min', 'start': '2024-03-04', 'end': '2024-03-08'}";
    private static final Image IMAGE = new Image();

    private final AlpacaSimulator alpaca = AlpacaSimulator.start();
    private final int port = Command.freePort();
    private final Api stranger = new Api(URI.create("http://127.0.0.1:" + port));
    private final Api api = stranger.with("Authorization", "Bearer " + KEY);

    @BeforeAll
    static void build() {
        assumeTrue(System.getProperty("user.name").equals("root"), "buildah's chroot isolation needs root");
        IMAGE.build();
    }

    @AfterAll
    static void removeImage() throws IOException {
        IMAGE.close();
    }

    @AfterEach
    void stopAlpaca() {
        alpaca.close();
    }

    @Test
    void servesWithTheChartsSettingsAndKeepsItsDataOnTheVolume() throws IOException {
        Release release = Release.of("jobs: {resultTtl: 36h}\njavaOptions: -Xmx1g -XX:TieredStopAtLevel=1");
        Path data = Image.volume(USER);
        assertThat(IMAGE.config().path("Volumes").has("/data")).isTrue();
        assertThat(release.pod().at("/spec/securityContext/runAsUser").asInt()).isEqualTo(USER);
        assertThat(healthCheck()).isNotZero();

        Api.Job job;
        try (Command service = startService(release, Map.of("/data", data))) {
            awaitProbes(release, service);
            assertThat(healthCheck()).isZero();
            stranger.get("/jobs").expect(401);
            job = api.run("bars", BARS);
            assertHasEveryBar(job);
            terminate(service);
            assertThat(service.log()).doesNotContain("ERROR", KEY, AlpacaSimulator.SECRET_KEY);
        }
        assertThat(Files.getAttribute(data.resolve("tickyard.db"), "unix:uid")).isEqualTo(USER);
        assertThat(Duration.between(timeOf(job, "finishedAt"), timeOf(job, "expiresAt")))
                .hasHours(36);

        try (Command service = startService(release, Map.of("/data", data))) {
            awaitProbes(release, service);
            assertHasEveryBar(job.poll());
        }
    }

    @Test
    void runsAJobOnPostgresAndS3WithTheExecutorPodThatSparkAsksFor() throws IOException {
        String database = Postgres.newDatabase();
        try (S3Server s3 = new S3Server()) {
            runOnAnExecutor(Release.of("""
                    javaOptions: -Xmx1g -XX:TieredStopAtLevel=1
                    postgresql: {url: "%s", username: %s}
                    s3: {warehouse: "s3://%s/chart", endpoint: "%s", region: us-east-1, secretName: tickyard}
                    spark:
                      executors: 1
                      executorMemory: 1g
                      conf: {kubernetes.executor.enableApiWatcher: false}""".formatted(
                            database.replaceFirst("\\?.*", ""),
                            database.replaceFirst(".*user=(\\w+).*", "$1"),
                            S3Server.BUCKET,
                            s3.url())));

            assertThat(s3.bucket().resolve("chart/results")).isNotEmptyDirectory();
        }
        assertThat(JdbcClient.create(new DriverManagerDataSource(database))
                        .sql("SELECT state FROM jobs")
                        .query()
                        .singleColumn())
                .containsExactly("SUCCEEDED");
    }

    private void runOnAnExecutor(Release release) throws IOException {
        try (KubernetesApi cluster = new KubernetesApi();
                Command service = startService(
                        release, Map.of("/data", Image.volume(USER)), "--tickyard.spark.master=" + cluster.master())) {
            awaitWhileAlive(service, () -> !cluster.pods().isEmpty());
            JsonNode pod = cluster.pods().get(0);
            JsonNode container = pod.at("/spec/containers/0");
            assertThat(container.path("image")).isEqualTo(release.container().path("image"));
            assertThat(container.path("securityContext"))
                    .isEqualTo(release.container().path("securityContext"));
            assertThat(Release.environment(container).values()).contains("-XX:ActiveProcessorCount=2");
            assertThat(pod.at("/spec/serviceAccountName").asText()).isEqualTo(Release.NAME + "-executor");
            assertThat(pod.at("/metadata/ownerReferences/0/name").asText()).isEqualTo(Release.NAME + "-0");

            Map<String, String> environment = Release.environment(container);
            Map<String, Path> mounts = Map.of(environment.get("SPARK_LOCAL_DIRS"), Image.volume(USER));
            try (Command executor = IMAGE.start(environment, mounts, textsOf(container.path("args")))) {
                awaitWhileAlive(executor, () -> executor.log().contains("Starting executor"));
                awaitProbes(release, service);
                Api.Job job = api.run("bars", BARS);
                assertHasEveryBar(job);
                assertThat(executor.log())
                        .contains("[" + job.id() + "] Executor: Finished task")
                        .doesNotContain("DEBUG", AlpacaSimulator.SECRET_KEY, S3Server.SECRET_KEY);
                terminate(service);
            }
            assertThat(rightsOf(release.get("Role"))).containsAll(cluster.rightsUsed());
            assertThat(cluster.rightsUsed()).contains("deletecollection pods");
        }
    }

    @Test
    void namesItsCommandsWhenGivenAnother() {
        try (Command mistake = IMAGE.start(Map.of(), Map.of(), List.of("driver"))) {
            assertThat(mistake.awaitExit()).isNotZero();
            assertThat(mistake.log()).contains("Unknown command \"driver\"", "executor");
        }
    }

    /** Only the addresses differ from a pod's: the service stays on loopback, and Alpaca is the simulator. */
    private Command startService(Release release, Map<String, Path> volumes, String... more) throws IOException {
        Path settings = Image.volume(USER);
        for (Map.Entry<String, JsonNode> file :
                release.get("ConfigMap").path("data").properties()) {
            Files.writeString(settings.resolve(file.getKey()), file.getValue().asText());
        }
        Map<String, Path> byName = Map.of("settings", settings, "tmp", Image.volume(USER));
        Map<String, Path> mounts = new HashMap<>(volumes);
        release.container()
                .path("volumeMounts")
                .forEach(mount -> mounts.computeIfAbsent(
                        mount.path("mountPath").asText(),
                        path -> byName.get(mount.path("name").asText())));
        List<String> arguments = new ArrayList<>(List.of(
                "--server.address=127.0.0.1",
                "--server.port=" + port,
                "--tickyard.alpaca.endpoint=" + alpaca.url(),
                "--tickyard.alpaca.stream-endpoint=" + alpaca.url().toString().replace("http", "ws")));
        arguments.addAll(List.of(more));
        return IMAGE.start(Release.environment(release.container()), mounts, arguments);
    }

    private void awaitProbes(Release release, Command service) {
        for (String probe : List.of("startupProbe", "livenessProbe", "readinessProbe")) {
            String path = release.container().path(probe).at("/httpGet/path").asText();
            awaitWhileAlive(service, () -> stranger.get(path).status() == 200);
        }
    }

    private static void awaitWhileAlive(Command container, Callable<Boolean> condition) {
        await().atMost(Duration.ofMinutes(2))
                .failFast(() -> assertThat(container.process().isAlive())
                        .as(container::log)
                        .isTrue())
                .ignoreExceptions()
                .until(condition);
    }

    private int healthCheck() {
        List<String> check = textsOf(IMAGE.config().at("/Healthcheck/Test"));
        assertThat(check).startsWith("CMD", IMAGE.config().at("/Entrypoint/0").asText());
        try (Command command =
                IMAGE.start(Map.of("SERVER_PORT", String.valueOf(port)), Map.of(), check.subList(2, check.size()))) {
            return command.awaitExit();
        }
    }

    /** The entry point must have become the JVM, or an engine's SIGTERM would never reach it. */
    private static void terminate(Command service) {
        ProcessHandle jvm = service.process()
                .descendants()
                .filter(process -> runs(process, "/java"))
                .findFirst()
                .orElseThrow();
        assertThat(runs(jvm.parent().orElseThrow(), "/bash")).isFalse();
        jvm.destroy();
        await().atMost(Duration.ofMinutes(1)).until(() -> !service.process().isAlive());
    }

    private static boolean runs(ProcessHandle process, String program) {
        return process.info().command().orElse("").endsWith(program);
    }

    private void assertHasEveryBar(Api.Job job) {
        Expected.assertSameRows(
                job.succeeded().table(),
                Expected.days(
                        alpaca,
                        Route.STOCK_BARS,
                        Map.of("timeframe", "1Min"),
                        List.of("IBM", "KO"),
                        "2024-03-04",
                        "2024-03-08"));
    }

    private static Instant timeOf(Api.Job job, String field) {
        return Instant.parse(job.json().path(field).asText());
    }

    private static Stream<String> rightsOf(JsonNode role) {
        return role.path("rules")
                .valueStream()
                .flatMap(rule -> textsOf(rule.path("resources")).stream()
                        .flatMap(
                                resource -> textsOf(rule.path("verbs")).stream().map(verb -> verb + " " + resource)));
    }

    private static List<String> textsOf(JsonNode list) {
        return list.valueStream().map(JsonNode::asText).toList();
    }
}
