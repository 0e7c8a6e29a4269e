package io.tickyard.streams.pinot;

import io.tickyard.errors.TickyardException;
import java.util.Map;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code tickyard.pinot} settings.
 *
 * @param controller its URL; blank for no Pinot
 * @param authorization the value of the {@code Authorization} header, if the controller wants one
 * @param consumerFactory the class with which Pinot reads Kafka
 * @param streamConfig added to the table's stream settings, over Tickyard's own entries
 */
@ConfigurationProperties("tickyard.pinot")
record PinotSettings(
        @DefaultValue("") String controller,
        @DefaultValue("") String authorization,

        @DefaultValue("org.apache.pinot.plugin.stream.kafka20.KafkaConsumerFactory")
        String consumerFactory,

        @DefaultValue("1") int replicas,
        @DefaultValue Map<String, String> streamConfig) {

    PinotSettings {
        controller = controller.strip().replaceFirst("/+$", "");
        controller = controller.isEmpty() || controller.contains("://") ? controller : "http://" + controller;
        authorization = authorization.strip();
        // Neither value is echoed: either may hold a password.
        if (!controller.isEmpty() && !controller.matches("https?://[A-Za-z0-9.:\\[\\]-]+(/[\\w./-]*)?")) {
            throw TickyardException.invalid(
                    "tickyard.pinot.controller: use a plain http or https URL, such as http://localhost:9000");
        }
        if (!authorization.matches("[ -~]*")) {
            throw TickyardException.invalid("tickyard.pinot.authorization holds a character that a header cannot.");
        }
        if (replicas < 1) {
            throw TickyardException.invalid("tickyard.pinot.replicas", replicas, "use 1 or more");
        }
    }

    @Override
    public String toString() {
        return "tickyard.pinot";
    }
}
