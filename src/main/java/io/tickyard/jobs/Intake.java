package io.tickyard.jobs;

import io.tickyard.storage.tables.TableName;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The checks of a route that starts jobs, for whoever submits them without it.
 *
 * @param <R> the route's JSON body
 */
public interface Intake<R> {
    /** The values of a job's {@code type} that it takes. */
    Set<String> types();

    Class<R> body();

    /** Makes the checks that need nothing stored, and names the tables that must exist for {@link #prepare}. */
    Set<TableName> reads(String type, R request);

    /** Makes every check, and resolves the request as of now. */
    Submission prepare(String type, R request, @Nullable String idempotencyKey);
}
