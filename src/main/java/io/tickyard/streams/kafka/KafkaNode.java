package io.tickyard.streams.kafka;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.Server;
import kafka.server.SharedServer;
import kafka.server.StandardFaultHandlerFactory;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.raft.QuorumConfig;
import org.slf4j.LoggerFactory;

/**
 * Kafka's controller and broker as one node. {@link KafkaRaftServer} is that too, but when it stops it waits five
 * minutes for a controller that has failed.
 */
final class KafkaNode {
    private final ControllerServer controller;
    private final BrokerServer broker;

    KafkaNode(KafkaConfig config) {
        var stored = KafkaRaftServer.initializeLogDirs(config, LoggerFactory.getLogger(KafkaRaftServer.class), "");
        SharedServer shared = new SharedServer(
                config,
                stored._1(),
                Time.SYSTEM,
                Server.initializeMetrics(
                        config, Time.SYSTEM, stored._1().clusterId().orElseThrow()),
                CompletableFuture.completedFuture(QuorumConfig.parseVoterConnections(config.quorumVoters())),
                List.of(),
                new StandardFaultHandlerFactory());
        this.controller = new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2());
        this.broker = new BrokerServer(shared);
    }

    void start() {
        controller.startup();
        broker.startup();
    }

    /** The broker may take so long to sign off with the controller, which lets its next start register at once. */
    void stop(Duration patience) {
        broker.shutdown(patience);
        controller.shutdown();
        broker.awaitShutdown();
        controller.awaitShutdown();
    }
}
