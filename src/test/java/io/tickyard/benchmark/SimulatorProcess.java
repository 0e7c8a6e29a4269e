package io.tickyard.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.SimulatorMain;
import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceProcess;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.Map;

/** The simulator in its own process, keeping each gzip page that it has made once. */
final class SimulatorProcess implements AutoCloseable {
    private final Process process;
    private final Api control;

    SimulatorProcess(Map<String, Integer> tradesADay) throws IOException {
        process = new ProcessBuilder(
                        ServiceProcess.JAVA,
                        "-Xmx3g",
                        "-cp",
                        "target/tickyard.jar",
                        SimulatorMain.class.getName(),
                        "--cache-mb",
                        "1500",
                        "--trades",
                        tradesADay.entrySet().stream().map(Object::toString).collect(joining(",")))
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        control = new Api(URI.create(process.inputReader(UTF_8).readLine().replaceFirst(".*http:", "http:")));
    }

    URI url() {
        return control.url();
    }

    /** Changes settings, given as a query string. */
    void set(String settings) {
        control.send("PUT", "/simulator/settings?" + settings, BodyPublishers.noBody())
                .expect(200);
    }

    /** The counts since the last call. */
    JsonNode takeStats() {
        return control.delete("/simulator/stats").expect(200).json();
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }
}
