package io.tickyard.uploads;

import com.google.common.io.Closer;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.Intake;
import io.tickyard.jobs.JobForm;
import io.tickyard.jobs.JobOrder;
import io.tickyard.jobs.Submission;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.uploads.rows.Dialect;
import io.tickyard.uploads.rows.ReadOptions;
import io.tickyard.uploads.rows.ReadRequest;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.rows.SourceRequest;
import io.tickyard.uploads.rows.Upload;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** Takes the jobs whose rows come from an uploaded file, an earlier job or a table. A dry run shows how they would be read. */
public abstract class SourceIntake<R extends ReadRequest> extends Intake<R> implements Intake.WithForm<R> {
    private static final long SMALL_BYTES = 8 << 20;

    private final SourceJobs sources;
    private final Uploads uploads;
    private final String[] otherParts;

    /** Makes the answer to a dry run. */
    public interface Look {
        /** It may keep files in {@code scratch}, which is removed afterwards. */
        InputPreview at(RowSource source, Folder scratch) throws IOException, InterruptedException;
    }

    /**
     * A request that has passed the checks that need no rows.
     *
     * @param asSent everything but the file by which a repeat is recognized
     * @param resolve checks the request against the source, and returns it as it is to be stored and run
     */
    public record Checked(Object asSent, Function<RowSource, Object> resolve, Look look) {}

    /** Its form may have {@code otherParts}, beside {@code file} and {@code request}. */
    protected SourceIntake(Class<R> body, String type, SourceJobs sources, Uploads uploads, String... otherParts) {
        super(body, type);
        this.sources = sources;
        this.uploads = uploads;
        this.otherParts = otherParts;
    }

    /** Makes the checks that need no rows. The form is null if the body was JSON. */
    protected abstract Checked check(R request, @Nullable JobForm form) throws IOException;

    @Override
    public final JobForm form(HttpServletRequest http) throws IOException {
        return uploads.form(http, otherParts);
    }

    @Override
    protected final Set<TableName> reads(String type, R request) {
        Checked unused = Uncheck.get(() -> check(request, null));
        String table = requireSource(request).table();
        return table == null ? Set.of() : Set.of(TableName.parse("source.table", table));
    }

    @Override
    protected final Submission prepare(JobOrder<R> order) throws IOException {
        Checked checked = check(order.request(), order.form());
        Upload upload = store(order);
        try (Closer opened = Closer.create()) {
            RowSource source = sources.open(order.request(), order.reserved().staging(), false, opened);
            return new Submission(
                    order.type(),
                    source.metadata().getOrDefault("source", "upload"),
                    List.of(checked.asSent, upload == null ? "" : upload.sha256()),
                    checked.resolve.apply(source),
                    (upload == null ? sources.bytes(requireSource(order.request())) : upload.bytes()) < SMALL_BYTES,
                    order.idempotencyKey());
        }
    }

    @Override
    public final InputPreview dryRun(JobOrder<R> order) throws IOException, InterruptedException {
        Checked checked = check(order.request(), order.form());
        store(order);
        Folder scratch = order.reserved().staging();
        try (Closer opened = Closer.create()) {
            return checked.look.at(sources.open(order.request(), scratch, true, opened), scratch);
        }
    }

    /**
     * Null if the request names a source instead. The file lies in the job's staging folder, so it goes when the job
     * succeeds, expires or is deleted.
     */
    private @Nullable Upload store(JobOrder<R> order) throws IOException {
        R request = order.request();
        JobForm form = order.form();
        if (form != null && request.source() == null) {
            Dialect dialect = ReadOptions.of(request).dialect();
            return uploads.store(form.file(), dialect, order.reserved().staging());
        }
        if (form != null && form.hasFile()) {
            throw TickyardException.invalid("Send either the part file or a source, not both.");
        }
        requireSource(request);
        return null;
    }

    private static SourceRequest requireSource(ReadRequest request) {
        SourceRequest source = request.source();
        if (source == null) {
            throw TickyardException.invalid("source is missing. Use {\"job\": ID} or {\"table\": NAME}, or send a form"
                    + " with a file, as curl -F file=@NAME does.");
        }
        return source;
    }
}
