package io.tickyard.engine;

import java.util.Map;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The {@code tickyard.spark} settings. A key under {@code conf} may leave out its {@code spark.} prefix. */
@ConfigurationProperties("tickyard.spark")
record SparkSettings(
        @DefaultValue("local[*]") String master,
        @DefaultValue Map<String, String> conf) {}
