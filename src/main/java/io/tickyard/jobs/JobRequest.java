package io.tickyard.jobs;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The body of a request for a job of any kind. */
public interface JobRequest {
    /** The field {@code notify}, as it was written. */
    @Nullable
    List<String> webhooks();
}
