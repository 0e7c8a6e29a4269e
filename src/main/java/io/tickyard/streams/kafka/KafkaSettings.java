package io.tickyard.streams.kafka;

import io.tickyard.errors.TickyardException;
import java.util.List;
import java.util.Map;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The {@code tickyard.kafka} settings.
 *
 * @param bootstrapServers an outside cluster; blank for the in-process broker
 * @param port where the in-process broker listens; 0 picks a free port once and keeps to it
 * @param transactions whether output to Kafka is written in transactions, and so exactly once
 * @param properties for every client, such as {@code security.protocol}
 */
@ConfigurationProperties("tickyard.kafka")
record KafkaSettings(
        @DefaultValue List<String> bootstrapServers,
        @DefaultValue("0") int port,
        @DefaultValue("true") boolean transactions,
        @DefaultValue Map<String, String> properties) {

    KafkaSettings {
        if (port < 0 || port > 65_535) {
            throw TickyardException.invalid("tickyard.kafka.port", port, "use 0 to 65535");
        }
    }

    @Override
    public String toString() {
        return "tickyard.kafka";
    }
}
