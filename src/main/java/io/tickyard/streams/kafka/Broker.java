package io.tickyard.streams.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.Features;

/** A real one-node Kafka in this process. It listens on 127.0.0.1 only, and keeps its topics in one folder. */
public final class Broker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final String CONTROLLER = "CONTROLLER";
    private static final int NODE = 1;

    private final KafkaRaftServer server;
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
        this.port = choosePort(folder.resolve("port"), wantedPort);
        if (!Files.exists(logs.resolve("meta.properties"))) {
            format(logs);
        }
        Map<String, String> settings = new HashMap<>(configuration(logs, port, free(0).orElseThrow()));
        settings.putAll(overrides);
        this.server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
        try {
            server.startup();
        } catch (RuntimeException e) {
            server.shutdown();
            throw e;
        }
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
                // After a kill, the broker may register again only once its last session has run out.
                Map.entry("broker.heartbeat.interval.ms", "500"),
                Map.entry("broker.session.timeout.ms", "6000"),
                // With no replica to fall back on, the disk is the only second copy.
                Map.entry("log.flush.interval.ms", "1000"),
                Map.entry("log.flush.scheduler.interval.ms", "1000"),
                Map.entry("log.segment.bytes", String.valueOf(128 << 20)),
                Map.entry("message.max.bytes", String.valueOf(Connection.LARGEST_RECORD)),
                // The defaults are for a machine that does nothing else: the cleaner alone takes 128 MB of heap.
                Map.entry("log.cleaner.dedupe.buffer.size", String.valueOf(2 << 20)),
                Map.entry("num.network.threads", "2"),
                Map.entry("num.io.threads", "2"),
                Map.entry("background.threads", "2"));
    }

    public String address() {
        return HOST + ":" + port;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
