package io.tickyard.uploads.rows;

import io.tickyard.jobs.JobRequest;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields that all requests to read rows share, as they were written. */
public interface ReadRequest extends JobRequest {
    /** Null if the rows come from an uploaded file. */
    @Nullable
    SourceRequest source();

    @Nullable
    Map<String, String> columns();

    @Nullable
    String zone();

    @Nullable
    String dateFormat();

    @Nullable
    String timestampFormat();

    @Nullable
    String readMode();

    @Nullable
    Dialect dialect();
}
