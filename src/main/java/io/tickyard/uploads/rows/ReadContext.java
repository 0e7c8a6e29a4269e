package io.tickyard.uploads.rows;

import io.tickyard.engine.SparkEngine;
import io.tickyard.jobs.Progress;
import io.tickyard.storage.warehouse.Folder;
import java.util.function.Consumer;

/**
 * What one read works with.
 *
 * @param folder holds the upload, if there is one, and takes the read's own files
 * @param dry whether only the first {@link #DRY_RECORDS} records are read
 */
public record ReadContext(
        SparkEngine spark, Folder folder, ReadOptions options, boolean dry, Consumer<Progress> progress) {
    public static final int DRY_RECORDS = 20_000;

    public ReadContext(SparkEngine spark, Folder folder, ReadOptions options) {
        this(spark, folder, options, false, progress -> {});
    }

    public void report(double fraction, long rows) {
        progress.accept(new Progress(fraction, rows, 0, 0, null, null));
    }
}
