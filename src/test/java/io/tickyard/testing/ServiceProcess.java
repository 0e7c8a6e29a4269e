package io.tickyard.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tickyard.simulator.AlpacaSimulator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The packaged jar as a process of its own, in a folder of its own. It can be killed and started again. */
public final class ServiceProcess implements AutoCloseable {
    public static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    public static final Path JAR = Path.of("target", "tickyard.jar").toAbsolutePath();
    static final List<String> QUICK_START =
            List.of("-Xmx1g", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:ReservedCodeCacheSize=240m");
    private static final Pattern LISTENING = Pattern.compile("Listening on (http://[^;]+);");

    private final Map<String, String> environment = new LinkedHashMap<>(Map.of("AWS_EC2_METADATA_DISABLED", "true"));
    private final Map<String, String> settings = new LinkedHashMap<>();
    private List<String> jvmFlags = QUICK_START;
    private Path folder = Scratch.folder("process");
    private Path jar = JAR;
    private Process process;
    private Path log;
    private Api api;

    /** A service, not yet started, whose Alpaca is at {@code simulator}. */
    public ServiceProcess(URI simulator) {
        set("server.port", 0);
        set("tickyard.warm-up", false);
        set("tickyard.alpaca.endpoint", simulator);
        set("tickyard.alpaca.stream-endpoint", simulator.toString().replace("http", "ws"));
        set("tickyard.alpaca.key-id", AlpacaSimulator.KEY_ID);
        set("tickyard.alpaca.secret-key", AlpacaSimulator.SECRET_KEY);
    }

    public ServiceProcess set(String setting, Object value) {
        settings.put(setting, value.toString());
        return this;
    }

    public ServiceProcess environment(Map<String, String> variables) {
        environment.putAll(variables);
        return this;
    }

    /** Moves the data directory of a service that is down. Its next start is in the new place. */
    public void move() throws IOException {
        Path former = data();
        folder = Scratch.folder("moved");
        Files.move(former, data());
    }

    /** Runs another build from the next start on. */
    public ServiceProcess jar(Path other) {
        jar = other;
        return this;
    }

    public ServiceProcess jvmFlags(String... flags) {
        jvmFlags = List.of(flags);
        return this;
    }

    /** Starts the service, and waits until it listens. */
    public ServiceProcess start() {
        launch();
        await().atMost(Duration.ofMinutes(3))
                .pollInterval(Duration.ofMillis(50))
                .until(() -> !process.isAlive() || LISTENING.matcher(log()).find());
        Matcher listening = LISTENING.matcher(log());
        assertThat(listening.find()).as(this::log).isTrue();
        api = new Api(URI.create(listening.group(1)));
        return this;
    }

    /** Starts a service that must refuse to run, and returns what it printed. */
    public String refusal() {
        launch();
        assertThat(awaitExit()).as(this::log).isNotZero();
        return log();
    }

    private void launch() {
        List<String> command = new ArrayList<>(List.of(JAVA));
        command.addAll(jvmFlags);
        if (jvmFlags.equals(QUICK_START) && jar.equals(JAR)) {
            command.add("-XX:SharedArchiveFile=" + SharedClasses.archive());
        }
        command.addAll(List.of("-jar", jar.toString()));
        settings.forEach((name, value) -> command.add("--" + name + "=" + value));
        try {
            log = Files.createTempFile(folder, "service", ".log");
            ProcessBuilder builder = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile());
            builder.environment().keySet().removeIf(name -> name.startsWith("APCA_"));
            builder.environment().putAll(environment);
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The address changes at each start. */
    public Api api() {
        return api;
    }

    /** A job from before a restart, as it now stands. */
    public Api.Job job(String id) {
        return new Api.Job(api, api.get("/jobs/" + id).expect(200).json());
    }

    public Path data() {
        return folder.resolve("data");
    }

    public long pid() {
        return process.pid();
    }

    /** What the latest start has printed. */
    public String log() {
        try {
            return new String(Files.readAllBytes(log), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** SIGKILL. */
    public void kill() {
        process.destroyForcibly();
        awaitExit();
    }

    /** SIGTERM. */
    public void terminate() {
        process.destroy();
        awaitExit();
    }

    public int awaitExit() {
        await().atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofMillis(20))
                .until(() -> !process.isAlive());
        return process.exitValue();
    }

    @Override
    public void close() {
        if (process != null) {
            kill();
        }
    }
}
