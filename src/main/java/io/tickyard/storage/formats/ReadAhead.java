package io.tickyard.storage.formats;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import io.tickyard.platform.Threads;
import io.tickyard.storage.columns.Batch;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** Decodes the next batch on another thread while this one is being used. */
public final class ReadAhead implements Batches {
    private static final ExecutorService THREADS =
            Executors.newCachedThreadPool(work -> Threads.daemon("read-ahead", work));

    private final Batches source;
    private Future<@Nullable Batch> coming;

    public ReadAhead(Batches source) {
        this.source = source;
        this.coming = THREADS.submit(source::next);
    }

    @Override
    public @Nullable Batch next() throws IOException {
        try {
            Batch batch = Uninterruptibles.getUninterruptibly(coming);
            if (batch != null) {
                coming = THREADS.submit(source::next);
            }
            return batch;
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNull(e.getCause());
            Throwables.throwIfUnchecked(cause);
            throw new IOException(cause);
        }
    }

    @Override
    public void close() throws IOException {
        try (source) {
            Uninterruptibles.getUninterruptibly(coming);
        } catch (ExecutionException e) {
            // It has been thrown already, or concerns rows that nobody wants any more.
        }
    }
}
