package io.tickyard.jobs;

import com.google.common.io.Closer;
import io.tickyard.platform.spark.SparkEngine;
import io.tickyard.storage.results.StoredResult;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import java.io.IOException;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.springframework.stereotype.Component;

/** Opens rows that the service already holds, as the source of further work. */
@Component
public final class Inputs {
    private final Jobs jobs;
    private final Tables tables;
    private final SparkEngine spark;

    /** Rows, with what is known of them: {@code source}, {@code dataset}, {@code feed} and the like. */
    public record Input(Dataset<Row> rows, Map<String, String> metadata) {}

    Inputs(Jobs jobs, Tables tables, SparkEngine spark) {
        this.tables = tables;
        this.jobs = jobs;
        this.spark = spark;
    }

    public Input job(String id) throws IOException {
        StoredResult result = jobs.rows(id);
        return new Input(result.rows().toDataFrame(spark), result.manifest().metadata());
    }

    /**
     * The table as it is now. Its rows come in no order.
     *
     * @param held keeps their snapshot from expiring, and is to be closed once they have been read
     */
    public Input table(String name, Closer held) {
        OpenSnapshot table = held.register(tables.open(TableName.parse("table", name)));
        return new Input(table.rows(spark.session()), RowKind.of(table.table()).values());
    }
}
