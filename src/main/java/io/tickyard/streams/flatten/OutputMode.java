package io.tickyard.streams.flatten;

import io.tickyard.market.Choices;
import java.util.List;
import java.util.Locale;

/** Where a stream's rows go. */
public enum OutputMode {
    BOTH,
    KAFKA_ONLY,
    ICEBERG_ONLY,
    CONSOLE_DEBUG;

    public static OutputMode parse(String text) {
        return Choices.parse("outputMode", text, List.of(values()), OutputMode::label);
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public boolean writesKafka() {
        return this == BOTH || this == KAFKA_ONLY;
    }

    public boolean writesIceberg() {
        return this == BOTH || this == ICEBERG_ONLY;
    }
}
