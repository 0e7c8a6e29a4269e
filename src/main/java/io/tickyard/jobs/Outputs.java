package io.tickyard.jobs;

import io.tickyard.engine.Publisher;
import io.tickyard.engine.Rows;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.write.Load;
import io.tickyard.engine.write.TableOutput;
import io.tickyard.engine.write.TableWriter;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.results.FileOutput;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.results.StoredResult;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.commits.Commit;
import io.tickyard.storage.tables.commits.WriteMode;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Sends a job's rows wherever its request's {@code output} says. */
@Component
public final class Outputs {

    private final Publisher publisher;
    private final TableWriter tables;
    private final SparkEngine spark;

    Outputs(Publisher publisher, TableWriter tables, SparkEngine spark) {
        this.publisher = publisher;
        this.tables = tables;
        this.spark = spark;
    }

    /** Checks an output against the columns that it will get, and returns it with its defaults filled in. */
    public OutputRequest resolve(@Nullable OutputRequest request, List<ColumnSpec> columns) {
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
     * @param check is called once, and nothing is published unless it passes
     */
    public Outcome.Result write(
            JobContext job,
            Rows rows,
            @Nullable OutputRequest request,
            Map<String, String> metadata,
            Publisher.Check check)
            throws IOException, InterruptedException {
        Map<String, String> described = new HashMap<>(metadata);
        described.putIfAbsent("source", job.source());
        Optional<TableOutput> table = table(request, rows.columns());
        if (table.isEmpty()) {
            return Outcome.Result.of(publisher.publish(
                    rows, new Publisher.Publication(job.result(), files(request, rows.columns()), described, check)));
        }
        Manifest.File rejects = check.rejects();
        Load load = Load.ofJob(table.get(), new Rows.Computed(rows.frame(spark)), described, job.id(), null);
        return seal(job, tables.write(load.unattended(job.unattended())), described, rejects);
    }

    /** Writes a job's findings, in their order, as Parquet. */
    public Outcome.Result write(JobContext job, Rows rows) throws IOException, InterruptedException {
        return write(job, rows, null, Map.of(), Publisher.Check.NONE);
    }

    /** Whether the output is files that take such rows as they come. */
    public static boolean keepsOrder(@Nullable OutputRequest request, List<ColumnSpec> columns) {
        return table(request, columns).isEmpty()
                && !files(request, columns).layout().reorders()
                && ColumnSpec.areFlat(columns);
    }

    /** Finishes the result of a job whose rows are in a table. */
    public static Outcome.Result seal(
            JobContext job, Commit commit, Map<String, String> metadata, Manifest.@Nullable File rejects)
            throws IOException {
        StoredResult.sealWithoutRows(job.result(), metadata, rejects);
        return Outcome.Result.of(commit, rejects);
    }

    private static Optional<TableOutput> table(@Nullable OutputRequest request, List<ColumnSpec> columns) {
        Optional<TableOutput> table = TableOutput.of(request, columns);
        if (table.isPresent() && table.get().mode() == WriteMode.SYNC) {
            throw TickyardException.invalid(
                    "output.mode", "sync", "only an extraction from Alpaca can sync; use append or overwrite");
        }
        return table;
    }

    private static FileOutput files(@Nullable OutputRequest request, List<ColumnSpec> columns) {
        return FileOutput.parse(Objects.requireNonNullElse(request, OutputRequest.DEFAULT), columns);
    }
}
