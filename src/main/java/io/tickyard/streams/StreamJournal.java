package io.tickyard.streams;

import io.tickyard.platform.store.StoredValues;
import io.tickyard.streams.flatten.FlattenProgress;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A running stream's stored form. Each change reaches the store before anyone can see it. */
final class StreamJournal implements FlattenProgress.Keeper {
    private final StreamStore store;
    private volatile StoredStream stream;

    StreamJournal(StreamStore store, StoredStream stream) {
        this.store = store;
        this.stream = stream;
    }

    StoredStream stream() {
        return stream;
    }

    synchronized void change(UnaryOperator<StreamStatus> change) {
        StreamStatus status = change.apply(stream.status());
        if (!status.equals(stream.status())) {
            StoredStream changed = with(status, stream.bookmark(), stream.ledger());
            store.saveStatus(stream, changed);
            stream = changed;
        }
    }

    synchronized void bookmark(Object position) {
        StoredStream changed = with(stream.status(), StoredValues.write(position), stream.ledger());
        store.saveBookmark(stream, changed);
        stream = changed;
    }

    @Override
    public FlattenProgress ledger() {
        return stream.ledger();
    }

    @Override
    public synchronized void keep(FlattenProgress ledger) {
        store.saveLedger(stream.id(), ledger);
        stream = with(stream.status(), stream.bookmark(), ledger);
    }

    private StoredStream with(StreamStatus status, @Nullable String bookmark, FlattenProgress ledger) {
        return new StoredStream(stream.definition(), stream.origin(), stream.createdAt(), status, bookmark, ledger);
    }
}
