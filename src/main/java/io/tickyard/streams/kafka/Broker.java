package io.tickyard.streams.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.Threads;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import kafka.server.KafkaConfig;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.Features;

/** A real one-node Kafka in this process. It listens on 127.0.0.1 only, and keeps its topics in one folder. */
public final class Broker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final String CONTROLLER = "CONTROLLER";
    private static final int NODE = 1;

    /** Kafka replays its logs and writes checkpoints as it starts. */
    private static final long ROOM_TO_START = 16 << 20;

    private static final Duration TIME_TO_SIGN_OFF = Duration.ofSeconds(10);

    private static final Set<Broker> OPEN = ConcurrentHashMap.newKeySet();

    static {
        // Kafka ends its process when its disk fails or fills. Here that would take the way to free space with it.
        Exit.Procedure giveUp = (status, message) -> OPEN.forEach(broker -> broker.failure.complete(null));
        Exit.setHaltProcedure(giveUp);
        Exit.setExitProcedure(giveUp);
    }

    private final CompletableFuture<Void> failure = new CompletableFuture<>();
    private final KafkaNode server;
    private final int port;

    /**
     * Starts the broker, with whatever topics the folder holds.
     *
     * @param wantedPort 0 for the port of the last start if that is free, and otherwise any
     */
    public Broker(Path folder, int wantedPort) throws IOException {
        this(folder, wantedPort, Map.of());
    }

    /** The same, with some of Kafka's broker settings added or replaced. */
    public Broker(Path folder, int wantedPort, Map<String, String> overrides) throws IOException {
        Path logs = Files.createDirectories(folder.resolve("logs"));
        if (logs.toFile().getUsableSpace() < ROOM_TO_START) {
            throw new TickyardException(
                    ErrorCode.STORAGE_FULL,
                    "The disk is too full for Kafka. Free some space, as by deleting a job or a table.");
        }
        this.port = choosePort(folder.resolve("port"), wantedPort);
        if (!Files.exists(logs.resolve("meta.properties"))) {
            format(logs);
        }
        Map<String, String> settings = new HashMap<>(configuration(logs, port, free(0).orElseThrow()));
        settings.putAll(overrides);
        this.server = new KafkaNode(new KafkaConfig(settings, false));
        OPEN.add(this);
        try {
            server.start();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
        CompletableFuture<Void> unused = failure.thenRunAsync(
                this::close, work -> Threads.daemon("kafka-close", work).start());
    }

    /** Pinot and other consumers hold the address, so it should outlast a restart. */
    private static int choosePort(Path memory, int wanted) throws IOException {
        if (wanted != 0) {
            return free(wanted)
                    .orElseThrow(() -> new TickyardException(
                            ErrorCode.KAFKA_UNAVAILABLE,
                            "tickyard.kafka.port " + wanted + " is in use: choose another, or 0 for any."));
        }
        String last = Files.exists(memory) ? Files.readString(memory).strip() : "";
        int port = free(last.matches("\\d{1,5}") ? Integer.parseInt(last) : 0)
                .or(() -> free(0))
                .orElseThrow();
        Files.writeString(memory, port + "\n");
        return port;
    }

    private static Optional<Integer> free(int port) {
        try (ServerSocket probe = new ServerSocket()) {
            probe.setReuseAddress(true);
            probe.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port));
            return Optional.of(probe.getLocalPort());
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static void format(Path logs) throws IOException {
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                    .setSupportedFeatures(Features.PRODUCTION_FEATURES)
                    .setNodeId(NODE)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setControllerListenerName(CONTROLLER)
                    .setMetadataLogDirectory(logs.toString())
                    .addDirectory(logs.toString())
                    .run();
        } catch (Exception e) {
            throw new IOException("Cannot prepare " + logs + " for Kafka", e);
        }
    }

    private static Map<String, String> configuration(Path logs, int port, int controllerPort) {
        return Map.ofEntries(
                Map.entry("process.roles", "broker,controller"),
                Map.entry("node.id", String.valueOf(NODE)),
                Map.entry("log.dirs", logs.toString()),
                Map.entry(
                        "listeners",
                        "PLAINTEXT://" + HOST + ":" + port + "," + CONTROLLER + "://" + HOST + ":" + controllerPort),
                Map.entry("advertised.listeners", "PLAINTEXT://" + HOST + ":" + port),
                Map.entry("controller.listener.names", CONTROLLER),
                Map.entry("controller.quorum.voters", NODE + "@" + HOST + ":" + controllerPort),
                Map.entry("auto.create.topics.enable", "false"),
                Map.entry("offsets.topic.replication.factor", "1"),
                Map.entry("offsets.topic.num.partitions", "1"),
                Map.entry("transaction.state.log.replication.factor", "1"),
                Map.entry("transaction.state.log.min.isr", "1"),
                Map.entry("transaction.state.log.num.partitions", "1"),
                Map.entry("group.initial.rebalance.delay.ms", "0"),
                // After a kill or a failure, the broker may register again only once its last session has run out.
                Map.entry("broker.heartbeat.interval.ms", "500"),
                Map.entry("broker.session.timeout.ms", "6000"),
                // With no replica to fall back on, the disk is the only second copy.
                Map.entry("log.flush.interval.ms", "1000"),
                Map.entry("log.flush.scheduler.interval.ms", "1000"),
                Map.entry("log.segment.bytes", String.valueOf(128 << 20)),
                Map.entry("message.max.bytes", String.valueOf(KafkaConnection.LARGEST_RECORD)),
                // The defaults are for a machine that does nothing else: the cleaner alone takes 128 MB of heap.
                Map.entry("log.cleaner.dedupe.buffer.size", String.valueOf(2 << 20)),
                Map.entry("num.network.threads", "2"),
                Map.entry("num.io.threads", "2"),
                Map.entry("background.threads", "2"));
    }

    public String address() {
        return HOST + ":" + port;
    }

    /** A broker that cannot go on closes itself. Another may then be started on its folder. */
    boolean isClosed() {
        return !OPEN.contains(this);
    }

    @Override
    public synchronized void close() {
        if (!isClosed()) {
            server.stop(failure.isDone() ? Duration.ZERO : TIME_TO_SIGN_OFF);
            OPEN.remove(this);
        }
    }
}
