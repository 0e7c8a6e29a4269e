package io.tickyard.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tickyard.testing.Api;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.builder.ImageFromDockerfile;

/** Where Docker runs: the Dockerfile from source, on its default base images, with a read-only root. */
@Tag("docker")
class DockerIT {
    @Test
    void buildsFromSourceAndRunsTheDemo() {
        assumeTrue(
                System.getenv("DOCKER_HOST") != null || Files.exists(Path.of("/var/run/docker.sock")),
                "No Docker engine runs here");
        ImageFromDockerfile image =
                new ImageFromDockerfile().withDockerfile(Path.of("Dockerfile").toAbsolutePath());

        try (GenericContainer<?> container = new GenericContainer<>(image)) {
            container
                    .withEnv("SPRING_PROFILES_ACTIVE", "demo")
                    .withEnv("TICKYARD_API_KEYS", "a-key")
                    .withExposedPorts(8080)
                    .withTmpFs(Map.of("/tmp", "rw,exec"))
                    .withCreateContainerCmdModifier(
                            command -> command.getHostConfig().withReadonlyRootfs(true))
                    .waitingFor(Wait.forHealthcheck().withStartupTimeout(Duration.ofMinutes(3)))
                    .start();
            Api api = new Api(URI.create("http://" + container.getHost() + ":" + container.getFirstMappedPort()));

            api.get("/jobs").expect(401);
            Api.Job job = api.with("Authorization", "Bearer a-key")
                    .run("bars", "{'symbols': 'IBM', 'timeframe': '1Day', 'start': '2024-03-04', 'end': '2024-03-08'}");
            assertThat(job.succeeded().table()).hasSize(5);
        }
    }
}
