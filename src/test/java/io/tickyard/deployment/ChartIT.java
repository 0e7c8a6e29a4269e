package io.tickyard.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.testing.Api;
import io.tickyard.testing.Receiver;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Only a start shows that the service takes the settings whose names the operator chooses. */
class ChartIT {
    @Test
    void theServiceStartsWithTheChartsSchedulesAndWebhooks() throws IOException {
        JsonNode everything = Release.YAML.readTree(Release.EVERYTHING.toFile());
        try (AlpacaSimulator alpaca = AlpacaSimulator.start();
                Receiver receiver = new Receiver();
                ServiceProcess service = new ServiceProcess(alpaca.url())) {
            ObjectNode values = (ObjectNode) Release.YAML.readTree("""
                    webhooks:
                      on-call: {url: "%1$s", secret: c2VjcmV0, events: [job.failed, stream.gap]}
                      on_call: {url: "%1$s"}
                      "7": {url: "%1$s"}""".formatted(receiver.url("chart")));
            Release release = Release.of(
                    values.set("schedules", everything.get("schedules")).toString());
            Path file = Files.writeString(
                    Scratch.folder("chart").resolve("application.yaml"), release.file("application.yaml"));
            release.environment().forEach((name, value) -> {
                if (name.startsWith("WEBHOOK_") || name.equals("API_KEYS")) {
                    service.set(name, value);
                }
            });

            Api api = service.set("spring.config.additional-location", file)
                    .start()
                    .api()
                    .with("Authorization", "Bearer first-key");

            JsonNode schedule = api.get("/schedules/daily_bars").expect(200).json();
            assertThat(schedule.properties())
                    .containsAll(everything.at("/schedules/daily_bars").properties());
            assertThat(api.get("/webhooks").expect(200).json().path("webhooks"))
                    .extracting(webhook -> webhook.path("name").asText() + " " + webhook.path("signed") + " "
                            + webhook.path("events").size())
                    .containsExactly("7 false 0", "on-call true 2", "on_call false 0");
        }
    }
}
