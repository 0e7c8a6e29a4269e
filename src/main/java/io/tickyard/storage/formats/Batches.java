package io.tickyard.storage.formats;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import io.tickyard.storage.columns.Batch;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** Rows, read once, a batch at a time. Rows that lie in Parquet can also be passed on, or over, without being decoded. */
public interface Batches extends Closeable {
    /** Opens rows where they are needed, which may be in a Spark task. */
    interface Source extends Serializable {
        Batches open() throws IOException;
    }

    /** At least one row; null after the last. */
    @Nullable
    Batch next() throws IOException;

    /** The row group that holds exactly the next rows, if there is one. */
    default @Nullable StoredGroup nextGroup() throws IOException {
        return null;
    }

    /** Goes past the rows of {@link #nextGroup}. */
    default void skipGroup() throws IOException {
        throw new IllegalStateException("No row group is next");
    }

    @Override
    default void close() throws IOException {}

    default void forEach(Consumer<Batch> action) throws IOException {
        for (Batch batch = next(); batch != null; batch = next()) {
            action.accept(batch);
        }
    }

    /** Each batch as {@code change} leaves it, which may be with fewer rows or none. */
    default Batches map(UnaryOperator<Batch> change) {
        return of(
                new AbstractIterator<>() {
                    @Override
                    protected @Nullable Batch computeNext() {
                        Batch batch = Uncheck.get(Batches.this::next);
                        return batch == null ? endOfData() : change.apply(batch);
                    }
                },
                this);
    }

    /** The first rows. Nothing beyond them is read. */
    default Batches limit(long rows) {
        Batches all = this;
        return new Batches() {
            private long left = rows;

            @Override
            public @Nullable StoredGroup nextGroup() throws IOException {
                StoredGroup group = left == 0 ? null : all.nextGroup();
                return group == null || group.rows() > left ? null : group;
            }

            @Override
            public void skipGroup() throws IOException {
                left -= Objects.requireNonNull(nextGroup()).rows();
                all.skipGroup();
            }

            @Override
            public @Nullable Batch next() throws IOException {
                Batch batch = left == 0 ? null : all.next();
                if (batch == null) {
                    return null;
                }
                int taken = (int) Math.min(left, batch.rows());
                left -= taken;
                return batch.slice(0, taken);
            }

            @Override
            public void close() throws IOException {
                all.close();
            }
        };
    }

    static Batches of(Iterator<Batch> batches) {
        return of(batches, () -> {});
    }

    static Batches of(Iterator<Batch> batches, Closeable source) {
        return new Batches() {
            @Override
            public @Nullable Batch next() {
                return Iterators.find(batches, batch -> batch.rows() > 0, null);
            }

            @Override
            public void close() throws IOException {
                source.close();
            }
        };
    }
}
