package io.tickyard.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;

/** A real S3 server, S3Proxy, on loopback. It checks signatures, and keeps its one bucket in a folder. */
public final class S3Server implements AutoCloseable {
    public static final String BUCKET = "market-data";
    public static final String KEY_ID = "test-key";
    public static final String SECRET_KEY = "s3-never-show-this";

    private static final String QUIET = """
            <configuration>
              <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
                <encoder><pattern>%level %msg%n</pattern></encoder>
              </appender>
              <root level="warn"><appender-ref ref="out"/></root>
            </configuration>""";

    private final Path folder = Scratch.folder("s3");
    private final int port = Command.freePort();
    private Command server;

    public S3Server() throws IOException {
        Command.run(List.of(
                "mvn",
                "--batch-mode",
                "--quiet",
                "--file=src/test/resources/s3proxy/pom.xml",
                "-DincludeScope=runtime",
                "-DoutputDirectory=" + folder.resolve("jars"),
                "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies"));
        Files.createDirectories(bucket());
        Files.writeString(
                folder.resolve("s3proxy.conf"), """
                s3proxy.endpoint=%s
                s3proxy.authorization=aws-v2-or-v4
                s3proxy.identity=%s
                s3proxy.credential=%s
                jclouds.provider=filesystem-nio2
                jclouds.identity=local
                jclouds.credential=local
                jclouds.filesystem.basedir=%s
                """.formatted(url(), KEY_ID, SECRET_KEY, bucket().getParent()));
        Files.writeString(folder.resolve("logback.xml"), QUIET);
        start();
    }

    /** Starts it, or after {@link #close} starts it again with the same files. */
    public void start() {
        server = new Command(List.of(
                ServiceProcess.JAVA,
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-Dlogback.configurationFile=" + folder.resolve("logback.xml"),
                "-cp",
                folder.resolve("jars") + "/*",
                "org.gaul.s3proxy.Main",
                "--properties",
                folder.resolve("s3proxy.conf").toString()));
        await().atMost(Duration.ofSeconds(60))
                .ignoreExceptions()
                .until(() ->
                        !server.process().isAlive() || new Api(url()).get("/").status() == 403);
        assertThat(server.process().isAlive()).as(server::log).isTrue();
    }

    /** Runs this while the server is down, or else {@code hangs}: it then takes connections, and answers none. */
    public void during(boolean hangs, Runnable outage) {
        if (hangs) {
            signal("STOP");
        } else {
            close();
        }
        try {
            outage.run();
        } finally {
            if (hangs) {
                signal("CONT");
            } else {
                start();
            }
        }
    }

    private void signal(String name) {
        Command.run(
                List.of("bash", "-c", "kill -" + name + " " + server.process().pid()));
    }

    public URI url() {
        return URI.create("http://127.0.0.1:" + port);
    }

    /** Where the bucket's keys are files. */
    public Path bucket() {
        return folder.resolve("buckets").resolve(BUCKET);
    }

    /** Copies a folder's files to a prefix, as {@code aws s3 sync} does. */
    public void upload(Path from, String prefix) throws IOException {
        try (S3Client client = S3Client.builder()
                        .endpointOverride(url())
                        .forcePathStyle(true)
                        .region(Region.US_EAST_1)
                        .credentialsProvider(() -> AwsBasicCredentials.create(KEY_ID, SECRET_KEY))
                        .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                        .build();
                Stream<Path> files = Files.walk(from)) {
            files.filter(Files::isRegularFile)
                    .forEach(file -> client.putObject(
                            put -> put.bucket(BUCKET).key(prefix + "/" + from.relativize(file)), file));
        }
    }

    /** Puts a service's warehouse under the prefix {@code tickyard}. */
    public ServiceProcess holding(ServiceProcess service) {
        return service.set("tickyard.warehouse", "s3://" + BUCKET + "/tickyard/")
                .set("tickyard.s3.endpoint", url())
                .set("tickyard.s3.region", "us-east-1")
                .set("tickyard.s3.access-key-id", KEY_ID)
                .set("tickyard.s3.secret-access-key", SECRET_KEY);
    }

    @Override
    public void close() {
        server.close();
    }
}
