package io.tickyard.jobs;

import java.io.IOException;
import java.util.Set;

/** A kind of work that jobs can do. Each feature registers its own as a bean. */
public interface JobKind {
    /** The values of a job's {@code type} that this kind runs. */
    Set<String> types();

    /**
     * Does the work. It may be called again for the same job after a crash, a failure or a cancel, and should then
     * carry on from what it finds in staging. An interrupt asks it to stop.
     */
    Outcome run(JobContext job) throws IOException, InterruptedException;
}
