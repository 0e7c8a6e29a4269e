package io.tickyard.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.FormatMethod;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.streams.TestStream;
import io.tickyard.streams.kafka.Broker;
import io.tickyard.testing.Api;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceProcess;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

/** Measures streams in the packaged service. The broker and the simulator run in the test's JVM, on the same cores. */
class StreamBenchmark {
    private static final int EVENTS = 4_000_000;
    private static final int RUNS = Integer.getInteger("runs", 5);
    private static final int WARM_UPS = 1;
    private static final String HEAP = "-Xmx1g";

    private static AlpacaSimulator alpaca;
    private static Broker broker;
    private static ServiceProcess service;

    @BeforeAll
    static void start() throws IOException {

        ((Logger) LoggerFactory.getLogger("ROOT")).setLevel(Level.ERROR);
        alpaca = AlpacaSimulator.start();
        broker = new Broker(Scratch.folder("kafka"), 0);
        service = new ServiceProcess(alpaca.url())
                .jvmFlags(HEAP)
                .set("tickyard.kafka.bootstrap-servers", broker.address())
                .start();
    }

    @AfterAll
    static void stop() {
        service.close();
        broker.close();
        alpaca.close();
    }

    /** The symbols fall half into each of two partitions. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void eventsASecondIntoIceberg(int partitions) throws IOException {
        String topic = "backlog-" + partitions;
        TestStream.start(service.api(), """
                {'source': {'type': 'generator', 'symbols': 'AAPL,AMZN,GOOGL,IBM,MSFT,JPM,META,NVDA,QQQ,XYZ', 'batchSize': 1000, 'interval': 0, 'batchCount': %d},
                 'topic': '%s', 'partitions': %d, 'outputMode': 'iceberg-only', 'trigger': '1s'}""".formatted(EVENTS / 1000, topic, partitions))
                .untilState("COMPLETED");
        List<String> command = new ArrayList<>(List.of(ServiceProcess.JAVA, HEAP));
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(flag -> flag.startsWith("--add-opens"))
                .forEach(command::add);
        command.addAll(List.of(
                "-cp",
                System.getProperty("java.class.path"),
                PlainStreamJob.class.getName(),
                broker.address(),
                topic,
                Scratch.folder("plain").toString()));
        Process plain = new ProcessBuilder(command).redirectErrorStream(true).start();
        try {
            for (int run = 0; run < WARM_UPS; run++) {
                ourSeconds(topic, "iceberg-only");
                plainSeconds(plain);
            }
            List<Double> ours = new ArrayList<>();
            List<Double> theirs = new ArrayList<>();
            for (int run = 0; run < RUNS; run++) {
                ours.add(EVENTS / ourSeconds(topic, "iceberg-only"));
                theirs.add(EVENTS / plainSeconds(plain));
            }
            report(
                    "Into Iceberg from %d partitions: %,.0f events a second; from_json and explode %,.0f; %.2f times that",
                    partitions,
                    percentile(ours, 50),
                    percentile(theirs, 50),
                    percentile(ours, 50) / percentile(theirs, 50));
        } finally {
            plain.destroyForcibly();
        }
        report("Into Iceberg and the flattened topic: %,.0f events a second", EVENTS / ourSeconds(topic, "both"));
    }

    /** Up to the time that the stream gives for its last commit, so that it need not be polled while it works. */
    private static double ourSeconds(String topic, String mode) {
        Instant began = Instant.now();
        TestStream stream = TestStream.start(
                service.api(),
                "{'source': {'type': 'kafka'}, 'topic': '%s', 'startingOffsets': 'earliest', 'outputMode': '%s'}"
                        .formatted(topic, mode));
        await().atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofSeconds(1))
                .until(() -> stream.rows() == EVENTS);
        Instant ended = Instant.parse(stream.json().at("/progress/lastCommitAt").asText());
        double seconds = Duration.between(began, ended).toNanos() / 1e9;
        stream.stop();
        assertThat(stream.query("SELECT count(*) AS n, sum(id) AS ids FROM $table"))
                .containsExactly(Map.of("n", (long) EVENTS, "ids", EVENTS * (EVENTS + 1L) / 2));
        return seconds;
    }

    private static double plainSeconds(Process plain) throws IOException {
        plain.getOutputStream().write('\n');
        plain.getOutputStream().flush();
        BufferedReader output = plain.inputReader(UTF_8);
        String line = "";
        while (!line.startsWith("RUN ")) {
            line = Objects.requireNonNull(output.readLine(), "The plain job ended after: " + line);
        }
        String[] result = line.split(" ", -1);
        assertThat(Long.parseLong(result[1])).isEqualTo(EVENTS);
        return Double.parseDouble(result[2]);
    }

    /** The simulator sends each trade within 10 ms of its time, so a trade's age is its delay from the socket. */
    @Test
    void delayFromTheSocket() {
        alpaca.settings().neverClosesFrom(LocalDate.EPOCH).tradesPerDay("AAPL", 86_400_000);
        TestStream stream = TestStream.start(
                service.api(), "{'source': {'type': 'alpaca', 'feed': 'sip', 'symbols': ['AAPL']}, 'trigger': '1s'}");
        stream.untilRows(10_000);
        long began = System.currentTimeMillis();
        List<Double> toTopic = new ArrayList<>();
        List<Double> toTable = new ArrayList<>();
        Deque<Long> uncommitted = new ArrayDeque<>();
        try (KafkaConsumer<String, String> consumer = stream.consumer("flattenedTopic")) {
            while (System.currentTimeMillis() < began + 20_000) {
                var trades = consumer.poll(Duration.ofMillis(50));
                long now = System.currentTimeMillis();
                trades.forEach(trade -> {
                    long time = Api.parse(trade.value()).path("timestamp").asLong();
                    if (time > began) {
                        toTopic.add((double) (now - time));
                        uncommitted.add(time);
                    }
                });
                JsonNode progress = stream.json().path("progress");
                long through =
                        Instant.parse(progress.path("lastEventAt").asText()).toEpochMilli();
                long committedAt =
                        Instant.parse(progress.path("lastCommitAt").asText()).toEpochMilli();
                while (!uncommitted.isEmpty() && uncommitted.getFirst() <= through) {
                    toTable.add((double) (committedAt - uncommitted.removeFirst()));
                }
            }
        }
        stream.stop();
        assertThat(toTable).hasSizeGreaterThan(10_000);
        report(
                "Delay at 1,000 trades a second and a 1 s trigger, median and 99th percentile: to the topic %.0f and %.0f ms, to the table %.0f and %.0f ms",
                percentile(toTopic, 50), percentile(toTopic, 99), percentile(toTable, 50), percentile(toTable, 99));
    }

    @Test
    void memoryAndFairnessUnderASteadyLoad() throws Exception {
        extractionSeconds();
        double alone = extractionSeconds();
        TestStream stream = TestStream.start(
                service.api(),
                "{'source': {'type': 'generator', 'batchSize': 1000, 'interval': '25ms'}, 'trigger': '2s'}");
        List<Long> megabytes = new ArrayList<>();
        for (int step = 1; step <= 5; step++) {
            stream.untilRows(step * 600_000L);
            megabytes.add(Math.min(liveHeapMegabytes(), liveHeapMegabytes()));
        }
        long rows = stream.rows();
        long began = System.nanoTime();
        double beside = 0;
        for (int run = 0; run < 4; run++) {
            beside += extractionSeconds() / 4;
        }
        double rate = (stream.rows() - rows) * 1e9 / (System.nanoTime() - began);
        long total = stream.stop().at("/progress/rows").asLong();
        assertThat(stream.query("SELECT count(*) AS n, max(id) AS last FROM $table"))
                .containsExactly(Map.of("n", total, "last", total));
        report("Live heap in MB after each 600,000 events, at 40,000 a second: %s", megabytes);
        report(
                "An extraction takes %.1f s alone and %.1f s beside that stream, which meanwhile commits %,.0f events a second",
                alone, beside, rate);
    }

    private static double extractionSeconds() {
        long began = System.nanoTime();
        Api.Job job = service.api()
                .run("trades", "{'symbols': ['MSFT'], 'start': '2024-03-04', 'end': '2024-03-08'}")
                .succeeded();
        service.api().delete(job.path());
        return (System.nanoTime() - began) / 1e9;
    }

    /** A class histogram collects the heap first, and ends with the total. */
    private static long liveHeapMegabytes() throws IOException {
        Process jcmd = new ProcessBuilder(
                        ServiceProcess.JAVA.replaceFirst("java$", "jcmd"),
                        String.valueOf(service.pid()),
                        "GC.class_histogram")
                .start();
        String histogram = new String(jcmd.getInputStream().readAllBytes(), UTF_8).strip();
        return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1)) >> 20;
    }

    private static double percentile(List<Double> values, int percent) {
        return values.stream().sorted().toList().get(values.size() * percent / 100);
    }

    @FormatMethod
    private static void report(String format, Object... figures) {
        System.out.println("FIGURE " + String.format(Locale.ROOT, format, figures));
    }
}
