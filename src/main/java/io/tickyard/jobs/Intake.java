package io.tickyard.jobs;

import io.tickyard.storage.tables.TableName;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Declares how a kind of job is asked for, and makes its checks. Each such bean gets a route for each of its types, with
 * {@code wait}, {@code Idempotency-Key} and {@code notify}, and schedules can start it.
 *
 * @param <R> the JSON body
 */
public abstract class Intake<R extends JobRequest> {
    private final Class<R> body;
    private final List<String> types;

    /** An intake whose route also takes {@code dryRun}. */
    public interface WithDryRun<R> {
        /** Makes the checks, and the answer that stands in for the job. */
        Object dryRun(JobOrder<R> order) throws IOException, InterruptedException;
    }

    /** An intake whose route also takes a form. */
    public interface WithForm<R> extends WithDryRun<R> {
        JobForm form(HttpServletRequest http) throws IOException;
    }

    /** Each of {@code types} is a type of job, such as bars, that this intake takes. */
    protected Intake(Class<R> body, String... types) {
        this.body = body;
        this.types = List.of(types);
    }

    public final Class<R> body() {
        return body;
    }

    public final List<String> types() {
        return types;
    }

    /** The path of the type's route. */
    public String path(String type) {
        return "/jobs/" + type;
    }

    /** What a request without a body stands for, if it is allowed. */
    protected Optional<R> withoutBody() {
        return Optional.empty();
    }

    /** Makes the checks that need nothing stored, and names the tables that must exist for {@link #prepare}. */
    protected abstract Set<TableName> reads(String type, R request);

    /** Makes every check, and resolves the request as of now. */
    protected abstract Submission prepare(JobOrder<R> order) throws IOException;
}
