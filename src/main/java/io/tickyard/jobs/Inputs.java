package io.tickyard.jobs;

import io.tickyard.platform.SparkEngine;
import io.tickyard.results.StoredResult;
import java.io.IOException;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.springframework.stereotype.Component;

/** Opens rows that the service already holds, as the source of further work. */
@Component
public final class Inputs {
    private final Jobs jobs;
    private final SparkEngine spark;

    /** Rows, with what is known of them: {@code source}, {@code dataset}, {@code feed} and the like. */
    public record Input(Dataset<Row> rows, Map<String, String> metadata) {}

    Inputs(Jobs jobs, SparkEngine spark) {
        this.jobs = jobs;
        this.spark = spark;
    }

    public Input job(String id) throws IOException {
        StoredResult result = jobs.result(id);
        return new Input(
                result.rows().toDataFrame(spark.session()), result.manifest().metadata());
    }
}
