package io.tickyard.connector;

import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.metric.CustomSumMetric;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;

/** What a scan shows in Spark's SQL tab. Spark makes each by reflection, hence a public class for each. */
public abstract class ReadMetric extends CustomSumMetric {
    private final String name;
    private final String description;

    private record Value(String name, long value) implements CustomTaskMetric {}

    private ReadMetric(String name, String description) {
        this.name = name;
        this.description = description;
    }

    static CustomMetric[] all() {
        return new CustomMetric[] {new Pages(), new Bytes(), new Retries(), new Malformed()};
    }

    CustomTaskMetric of(long value) {
        return new Value(name, value);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String description() {
        return description;
    }

    public static final class Pages extends ReadMetric {
        public Pages() {
            super("pages", "pages read from Alpaca");
        }
    }

    public static final class Bytes extends ReadMetric {
        public Bytes() {
            super("bytes", "bytes read from Alpaca");
        }
    }

    public static final class Retries extends ReadMetric {
        public Retries() {
            super("retries", "requests repeated");
        }
    }

    public static final class Malformed extends ReadMetric {
        public Malformed() {
            super("malformed", "malformed records");
        }
    }
}
