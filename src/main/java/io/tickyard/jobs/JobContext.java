package io.tickyard.jobs;

import com.google.common.io.Closer;
import io.tickyard.storage.warehouse.Folder;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * What a {@link JobKind} gets for one run of a job.
 *
 * @param id also the Spark job group of the running thread
 * @param unattended whether the service made the job by itself, for a schedule or a read
 * @param request the JSON that was submitted
 * @param earlier the progress of earlier runs
 * @param staging survives until the job has succeeded or expired
 * @param result empty at the start of each run, and shown to callers only once the job has succeeded
 * @param showProgress takes the source of progress, which is asked from other threads whenever someone looks
 * @param held takes what is to stay open until this run ends
 */
public record JobContext(
        String id,
        String type,
        String source,
        boolean unattended,
        String request,
        Progress earlier,
        Folder staging,
        Folder result,
        Consumer<Supplier<Progress>> showProgress,
        Closer held) {}
