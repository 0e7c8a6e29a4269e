package io.tickyard.uploads;

import com.google.common.io.Closer;
import io.tickyard.engine.SparkEngine;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.Inputs;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.Progress;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.uploads.rows.ReadContext;
import io.tickyard.uploads.rows.ReadOptions;
import io.tickyard.uploads.rows.ReadRequest;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.SourceRequest;
import io.tickyard.uploads.typed.TypedSource;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Component;

/** Opens the rows of a job, which come from an uploaded file, an earlier job or a table. */
@Component
public final class SourceJobs {
    private final ObjectProvider<Jobs> jobs;
    private final Uploads uploads;
    private final ObjectProvider<Inputs> inputs;
    private final SparkEngine spark;

    /** The job runner is built from the kinds of job, which use this; so what leads back to it is looked up late. */
    SourceJobs(ObjectProvider<Jobs> jobs, Uploads uploads, ObjectProvider<Inputs> inputs, SparkEngine spark) {

        this.jobs = jobs;
        this.uploads = uploads;
        this.inputs = inputs;
        this.spark = spark;
    }

    /** The rows of a request that is being checked, with its file, if it has one, in the folder. */
    RowSource open(ReadRequest request, Folder folder, boolean dryRun, Closer opened) throws IOException {
        return open(
                request.source(),
                new ReadContext(spark, folder, ReadOptions.of(request), dryRun, progress -> {}),
                opened);
    }

    /** The rows of a running job. Reading them shows as its progress. */
    public RowSource open(JobContext job, ReadRequest request) throws IOException {
        AtomicReference<Progress> latest = new AtomicReference<>(Progress.NONE);
        job.showProgress().accept(latest::get);
        return open(
                request.source(),
                new ReadContext(spark, job.staging(), ReadOptions.of(request), false, latest::set),
                job.held());
    }

    /** The {@code source} of a job's result. A table may have been refilled since the job was submitted. */
    public static String origin(JobContext job, RowSource source) {
        return source.metadata().getOrDefault("source", job.source());
    }

    private RowSource open(@Nullable SourceRequest held, ReadContext context, Closer opened) throws IOException {
        if (held == null) {
            return uploads.open(context);
        }
        Inputs.Input input;
        if (held.job() != null && held.table() == null) {
            input = inputs.getObject().job(held.job().strip());
        } else if (held.table() != null && held.job() == null) {
            input = inputs.getObject().table(held.table(), opened);
        } else {
            throw TickyardException.invalid("source: name either a job or a table.");
        }
        return new TypedSource(context, input, held.job() == null ? "table" : "job", "");
    }

    /** The size of an earlier job's result. A table counts as endless. */
    long bytes(SourceRequest held) throws IOException {
        return held.job() == null
                ? Long.MAX_VALUE
                : jobs.getObject().result(held.job().strip()).manifest().bytes();
    }
}
