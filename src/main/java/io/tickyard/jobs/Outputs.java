package io.tickyard.jobs;

import java.io.File;

import com.google.common.collect.Iterators;
import io.tickyard.connector.SparkColumns;
import io.tickyard.engine.Publisher;
import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.write.Load;
import io.tickyard.engine.write.TableOutput;
import io.tickyard.engine.write.TableWriter;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.results.FileOutput;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.results.StoredResult;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.commits.Commit;
import io.tickyard.storage.tables.commits.WriteMode;
import java.io.IOException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Sends a job's DataFrame wherever its request's {@code output} says. */
@Component
public final class Outputs {
    /** Up to here, a read is over before Spark's tasks would have made up for their start. */
    private static final long MOST_BYTES_IN_THE_SERVICE = 128 << 20;

    private final Publisher publisher;
    private final TableWriter tables;
    private final SparkEngine spark;

    Outputs(Publisher publisher, TableWriter tables, SparkEngine spark) {
        this.publisher = publisher;
        this.tables = tables;
        this.spark = spark;
    }

    /** Checks an output against the columns that it will get, and returns it with its defaults filled in. */
    public OutputRequest resolve(@Nullable OutputRequest request, StructType columns) {
        return table(request, columns)
                .map(TableOutput::toRequest)
                .orElseGet(() -> files(request, columns).toRequest());
    }

    /**
     * The job's result, if it needs no rows: an earlier run has committed to its table, or its mode ignores a table that
     * exists. It fails if its mode forbids one. Asking first saves the work; {@link #write} is right without it.
     */
    public Optional<Outcome.Result> settled(JobContext job, @Nullable OutputRequest request) throws IOException {
        if (request == null || request.table() == null) {
            return Optional.empty();
        }
        Optional<Commit> decided =
                tables.decided(TableName.parse("output.table", request.table()), TableOutput.mode(request), job.id());
        return decided.isEmpty()
                ? Optional.empty()
                : Optional.of(seal(job, decided.get(), Map.of("source", job.source()), null));
    }

    /**
     * Writes the rows. Files keep their order, unless the output asks for another.
     *
     * @param metadata what the rows are, such as {@code dataset} and {@code timeframe}; the job's source is added
     * @param rejects a file that is already in the job's result folder
     */
    public Outcome.Result write(
            JobContext job,
            Dataset<Row> rows,
            @Nullable OutputRequest request,
            Map<String, String> metadata,
            Manifest.@Nullable File rejects)
            throws IOException, InterruptedException {
        Map<String, String> described = new HashMap<>(metadata);
        described.putIfAbsent("source", job.source());
        Optional<TableOutput> table = table(request, rows.schema());
        if (table.isPresent()) {
            Commit commit = tables.write(Load.ofJob(table.get(), new Rows.Computed(rows), described, job.id(), null)
                    .unattended(job.unattended()));
            return seal(job, commit, described, rejects);
        }
        return Outcome.Result.of(publisher.publish(
                rows, new Publisher.Publication(job.result(), files(request, rows.schema()), described, rejects)));
    }

    /** Whether the output is files that take rows as they come. */
    public static boolean keepsOrder(@Nullable OutputRequest request, StructType columns) {
        return table(request, columns).isEmpty()
                && !files(request, columns).layout().reorders();
    }

    /**
     * Writes rows of {@link Storable} columns to an output that {@link #keepsOrder}. They are computed once, and
     * published only if they then pass the check.
     */
    public Outcome.Result write(
            JobContext job,
            JavaRDD<Batch> rows,
            StructType columns,
            OutputRequest request,
            Map<String, String> metadata,
            Publisher.Check check)
            throws IOException, InterruptedException {
        return Outcome.Result.of(publisher.publish(
                rows,
                columns,
                new Publisher.Publication(job.result(), files(request, columns), metadata, null),
                check));
    }

    /** Writes an ordered read, under the names of {@code columns}, to an output that {@link #keepsOrder}. */
    public Outcome.Result write(
            JobContext job,
            SeriesRead rows,
            StructType columns,
            @Nullable OutputRequest request,
            Map<String, String> metadata)
            throws IOException, InterruptedException {
        Publisher.Publication files = new Publisher.Publication(job.result(), files(request, columns), metadata, null);
        return Outcome.Result.of(
                rows.bytes() <= MOST_BYTES_IN_THE_SERVICE
                        ? publisher.publish(rows::open, columns, files)
                        : publisher.publish(rows.inTasks(spark.cores()), columns, files));
    }

    /** Writes a few rows that the service holds, in their order, as Parquet. A value is a text, or a long as a batch has it. */
    public <T> Outcome.Result write(
            JobContext job, StructType columns, List<T> items, Function<T, List<@Nullable Object>> values)
            throws IOException, InterruptedException {
        Iterator<Batch> batches = Iterators.transform(Iterators.partition(items.iterator(), Batch.USUAL_ROWS), some -> {
            Batch batch = new Batch(SparkColumns.specs(columns));
            some.forEach(item -> batch.addRow(values.apply(item)));
            return batch;
        });
        return Outcome.Result.of(publisher.publish(
                () -> Batches.of(batches),
                columns,
                new Publisher.Publication(job.result(), files(null, columns), Map.of("source", job.source()), null)));
    }

    /** Finishes the result of a job whose rows are in a table. */
    public static Outcome.Result seal(
            JobContext job, Commit commit, Map<String, String> metadata, Manifest.@Nullable File rejects)
            throws IOException {
        StoredResult.sealWithoutRows(job.result(), metadata, rejects);
        return Outcome.Result.of(commit, rejects);
    }

    private static Optional<TableOutput> table(@Nullable OutputRequest request, StructType columns) {
        Optional<TableOutput> table = TableOutput.of(request, columns);
        if (table.isPresent() && table.get().mode() == WriteMode.SYNC) {
            throw TickyardException.invalid(
                    "output.mode", "sync", "only an extraction from Alpaca can sync; use append or overwrite");
        }
        return table;
    }

    private static FileOutput files(@Nullable OutputRequest request, StructType columns) {
        return FileOutput.parse(Objects.requireNonNullElse(request, OutputRequest.DEFAULT), columns);
    }
}
