package io.tickyard.storage.series;

import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes rows of rows that come by symbol and time. */
public interface Fold {
    List<ColumnSpec> columns();

    /** Adds to {@code made} the rows that these complete. */
    void take(Batch rows, Batch made);

    /** Adds the rows that are left, after the last. */
    void finish(Batch made);

    default Batches over(Batches source) {
        return new Batches() {
            private boolean finished;

            @Override
            public @Nullable Batch next() throws IOException {
                Batch made = new Batch(columns());
                while (!finished && !made.isFull()) {
                    Batch rows = source.next();
                    if (rows == null) {
                        finished = true;
                        finish(made);
                    } else {
                        take(rows, made);
                    }
                }
                return made.rows() == 0 ? null : made;
            }

            @Override
            public void close() throws IOException {
                source.close();
            }
        };
    }
}
