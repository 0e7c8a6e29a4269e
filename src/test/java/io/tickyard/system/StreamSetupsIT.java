package io.tickyard.system;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.streams.TestStream;
import io.tickyard.streams.kafka.Broker;
import io.tickyard.testing.Command;
import io.tickyard.testing.Postgres;
import io.tickyard.testing.S3Server;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.Secrets;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TlsFront;
import java.io.IOException;
import java.time.LocalDate;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

/** Streams as they are deployed: with TLS, an outside Kafka that asks for a password, PostgreSQL and S3. */
class StreamSetupsIT extends PackagedService {
    private static final String PASSWORD = "kafka-never-show-this";
    private static final String LOGIN =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"tickyard\" password=\"%s\"";
    private static final String GENERATOR =
            "{'source': {'type': 'generator', 'batchSize': 100, 'interval': '50ms'}, 'trigger': '500ms', 'partitions': 2}";

    @Test
    void aStreamOnPostgresAndS3SurvivesAKillAndNeverShowsKafkasPassword() throws IOException {
        try (Broker broker = guardedBroker();
                S3Server s3 = new S3Server()) {
            logIn(s3.holding(service), broker.address(), PASSWORD)
                    .set("spring.datasource.url", Postgres.newDatabase())
                    .set("tickyard.kafka.transactions", false)
                    .start();
            TestStream stream = TestStream.start(service.api(), GENERATOR);
            long rows = stream.untilRows(1000).at("/progress/rows").asLong();
            service.kill();
            assertThat(service.log()).doesNotContain(PASSWORD);
            Secrets.assertNoneIn(service.data().resolve("checkpoints"), PASSWORD);

            stream = new TestStream(service.start().api(), stream.id());
            stream.untilRows(Math.max(rows, stream.rows()) + 5000);
            JsonNode end = stream.stop();

            long total = end.at("/progress/rows").asLong();
            assertThat(stream.query("SELECT count(*) AS n, count(DISTINCT id) AS ids, max(id) AS last FROM $table"))
                    .containsExactly(Map.of("n", total, "ids", total, "last", total));
            assertThat(end.path("warnings")).isEmpty();
            assertThat(end + service.log()).doesNotContain(PASSWORD);
            assertThat(service.data().resolve("warehouse")).doesNotExist();
            service.kill();
            Secrets.assertNoneIn(s3.bucket(), PASSWORD);
        }
    }

    @Test
    void aWrongPasswordOrAnAbsentClusterIsRefusedAndNothingIsStored() throws IOException {
        try (Broker broker = guardedBroker()) {
            logIn(service, broker.address(), "not-" + PASSWORD).start();
            assertRefused("SaslAuthenticationException");
            service.kill();
        }
        String nobody = "127.0.0.1:" + Command.freePort();
        logIn(service, nobody, PASSWORD).start();
        assertRefused(nobody);
    }

    @Test
    void theLiveFeedComesOverTlsButOnlyFromTheHostThatTheCertificateNames() throws Exception {
        String live =
                "{'source': {'type': 'alpaca', 'feed': 'sip', 'symbols': ['AAPL']}, 'outputMode': 'iceberg-only', 'trigger': '500ms'}";
        alpaca.settings().neverClosesFrom(LocalDate.EPOCH).tradesPerDay("AAPL", 5_000_000);
        try (TlsFront tls = new TlsFront(alpaca.url())) {
            int port = tls.url().getPort();
            service.jvmFlags(tls.trustFlags().toArray(String[]::new))
                    .set("tickyard.alpaca.stream-endpoint", "wss://127.0.0.1:" + port)
                    .start();
            TestStream stream = TestStream.start(service.api(), live);
            stream.until(json -> json.path("warnings").toString().contains("SSLHandshakeException"));
            assertThat(alpaca.sockets().accepted()).isZero();
            service.kill();

            service.set("tickyard.alpaca.stream-endpoint", "wss://localhost:" + port)
                    .start();
            stream = new TestStream(service.api(), stream.id());
            stream.untilRows(100);

            assertThat(stream.stop().path("warnings")).isEmpty();
        }
    }

    private void assertRefused(String cause) {
        assertThat(service.api().post("/streams", GENERATOR).problem(503, "KAFKA_UNAVAILABLE"))
                .contains(cause, "tickyard.kafka.properties")
                .doesNotContain(PASSWORD);
        assertThat(service.api().get("/streams").json().path("streams")).isEmpty();
        assertThat(service.log()).doesNotContain(PASSWORD);
    }

    private static Broker guardedBroker() throws IOException {
        ((Logger) LoggerFactory.getLogger("ROOT")).setLevel(Level.ERROR);
        return new Broker(
                Scratch.folder("kafka"),
                0,
                Map.of(
                        "listener.security.protocol.map", "PLAINTEXT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                        "inter.broker.listener.name", "PLAINTEXT",
                        "sasl.enabled.mechanisms", "PLAIN",
                        "sasl.mechanism.inter.broker.protocol", "PLAIN",
                        "listener.name.plaintext.plain.sasl.jaas.config",
                                (LOGIN + " user_tickyard=\"%1$s\";").formatted(PASSWORD)));
    }

    private static ServiceProcess logIn(ServiceProcess service, String servers, String password) {
        return service.set("tickyard.kafka.bootstrap-servers", servers)
                .set("tickyard.kafka.properties.security.protocol", "SASL_PLAINTEXT")
                .set("tickyard.kafka.properties.sasl.mechanism", "PLAIN")
                .set("tickyard.kafka.properties.sasl.jaas.config", LOGIN.formatted(password) + ";");
    }
}
