package io.tickyard.uploads;

import com.google.common.io.Closer;
import io.tickyard.engine.SparkEngine;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.Inputs;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.JobReplies;
import io.tickyard.jobs.JobView;
import io.tickyard.jobs.Jobs;
import io.tickyard.jobs.Progress;
import io.tickyard.jobs.Reservation;
import io.tickyard.jobs.Submission;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.webhooks.Webhooks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.async.DeferredResult;

/** Submits and opens the jobs whose rows come from an uploaded file, an earlier job or a table. */
@Component
public final class SourceJobs {

    private static final long SMALL_BYTES = 8 << 20;

    private final ObjectProvider<Jobs> jobs;
    private final ObjectProvider<Reservation.Desk> desk;
    private final Uploads uploads;
    private final ObjectProvider<Inputs> inputs;
    private final SparkEngine spark;
    private final Webhooks webhooks;
    private final ObjectProvider<JobReplies> replies;

    /** Makes the answer to a dry run. */
    public interface Look {
        /** It may keep files in {@code scratch}, which is removed afterwards. */
        InputPreview at(Source source, Folder scratch) throws IOException, InterruptedException;
    }

    /**
     * A request that has passed the checks that need no rows.
     *
     * @param asSent everything but the file by which a repeat is recognized
     * @param form null if the body was JSON
     * @param resolve checks the request against the source, and returns it as it is to be stored and run
     */
    public record Checked(
            String type,
            Object asSent,
            ReadRequest request,
            @Nullable Form form,
            @Nullable String idempotencyKey,
            Function<Source, Object> resolve,
            Look look) {
        /** The table that it reads, if it reads one. */
        public Set<TableName> reads() {
            SourceRequest held = source();
            return held == null || held.table() == null
                    ? Set.of()
                    : Set.of(TableName.parse("source.table", held.table()));
        }

        /** Null if the rows are in the form's file. */
        private @Nullable SourceRequest source() {
            SourceRequest held = request.source();
            if (held != null && form != null && form.hasFile()) {
                throw TickyardException.invalid("Send either the part file or a source, not both.");
            }
            if (held == null && form == null) {
                throw TickyardException.invalid(
                        "source is missing. Use {\"job\": ID} or {\"table\": NAME}, or send a form"
                                + " with a file, as curl -F file=@NAME does.");
            }
            return held;
        }
    }

    /** The job runner is built from the kinds of job, which use this; so what leads back to it is looked up late. */
    SourceJobs(
            ObjectProvider<Jobs> jobs,
            ObjectProvider<Reservation.Desk> desk,
            Uploads uploads,
            ObjectProvider<Inputs> inputs,
            SparkEngine spark,
            Webhooks webhooks,
            ObjectProvider<JobReplies> replies) {
        this.replies = replies;
        this.jobs = jobs;
        this.desk = desk;
        this.uploads = uploads;
        this.inputs = inputs;
        this.spark = spark;
        this.webhooks = webhooks;
    }

    /** Starts the job, or with {@code dryRun} shows how its input would be read. */
    public DeferredResult<ResponseEntity<Object>> answer(Checked order, @Nullable String wait, @Nullable String dryRun)
            throws IOException, InterruptedException {
        return JobReplies.isDry(dryRun)
                ? JobReplies.atOnce(preview(order))
                : replies.getObject().started(wait, () -> submit(order));
    }

    private InputPreview preview(Checked order) throws IOException, InterruptedException {
        SourceRequest held = order.source();
        List<String> unused = webhooks.named(order.request.webhooks());
        try (Reservation scratch = desk.getObject().reserve();
                Closer opened = Closer.create()) {
            if (held == null && order.form != null) {
                uploads.store(order.form.file(), ReadOptions.of(order.request).dialect(), scratch.staging());
            }
            ReadContext context =
                    new ReadContext(spark, scratch.staging(), ReadOptions.of(order.request), true, progress -> {});
            return order.look.at(open(held, context, opened), scratch.staging());
        }
    }

    /**
     * Stores the file, if there is one, and then the job. The file lies in the job's staging folder, so it goes when
     * the job succeeds, expires or is deleted.
     */
    private JobView submit(Checked order) {
        try (Reservation reserved = desk.getObject().reserve()) {
            return jobs.getObject().submit(prepare(order, reserved).in(reserved));
        }
    }

    /** Checks and resolves an order that has no file. */
    public Submission prepare(Checked order) {
        try (Reservation scratch = desk.getObject().reserve()) {
            return prepare(order, scratch);
        }
    }

    private Submission prepare(Checked order, Reservation reserved) {
        SourceRequest held = order.source();
        Form form = order.form;
        ReadOptions options = ReadOptions.of(order.request);
        List<String> notified = webhooks.named(order.request.webhooks());
        try (Closer opened = Closer.create()) {
            Upload upload = held == null && form != null
                    ? uploads.store(form.file(), options.dialect(), reserved.staging())
                    : null;
            Source source = open(held, new ReadContext(spark, reserved.staging(), options), opened);
            return new Submission(
                            order.type,
                            source.metadata().getOrDefault("source", "upload"),
                            List.of(order.asSent, upload == null ? "" : upload.sha256()),
                            order.resolve.apply(source),
                            bytes(held, upload) < SMALL_BYTES,
                            order.idempotencyKey)
                    .notifying(notified);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The rows of a running job. Reading them shows as its progress. */
    public Source open(JobContext job, ReadRequest request) throws IOException {
        AtomicReference<Progress> latest = new AtomicReference<>(Progress.NONE);
        job.showProgress().accept(latest::get);
        return open(
                request.source(),
                new ReadContext(spark, job.staging(), ReadOptions.of(request), false, latest::set),
                job.held());
    }

    /** The {@code source} of a job's result. A table may have been refilled since the job was submitted. */
    public static String origin(JobContext job, Source source) {
        return source.metadata().getOrDefault("source", job.source());
    }

    private Source open(@Nullable SourceRequest held, ReadContext context, Closer opened) throws IOException {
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

    private long bytes(@Nullable SourceRequest held, @Nullable Upload upload) throws IOException {
        if (held != null && held.job() != null) {
            return jobs.getObject().result(held.job().strip()).manifest().bytes();
        }
        return upload == null ? Long.MAX_VALUE : upload.bytes();
    }
}
