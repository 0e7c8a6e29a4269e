package io.tickyard.streams;

import io.tickyard.streams.flatten.Ledger;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A running stream's stored form. Each change reaches the store before anyone can see it. */
final class Journal implements Ledger.Keeper {
    private final StreamStore store;
    private volatile StoredStream stream;

    Journal(StreamStore store, StoredStream stream) {
        this.store = store;
        this.stream = stream;
    }

    StoredStream stream() {
        return stream;
    }

    synchronized void change(UnaryOperator<Status> change) {
        Status status = change.apply(stream.status());
        if (!status.equals(stream.status())) {
            store.saveStatus(stream.id(), status);
            replace(status, stream.bookmark(), stream.ledger());
        }
    }

    synchronized void bookmark(Object position) {
        String json = StreamStore.write(position);
        store.saveBookmark(stream.id(), json);
        replace(stream.status(), json, stream.ledger());
    }

    @Override
    public Ledger ledger() {
        return stream.ledger();
    }

    @Override
    public synchronized void keep(Ledger ledger) {
        store.saveLedger(stream.id(), ledger);
        replace(stream.status(), stream.bookmark(), ledger);
    }

    private void replace(Status status, @Nullable String bookmark, Ledger ledger) {
        stream = new StoredStream(stream.definition(), stream.origin(), stream.createdAt(), status, bookmark, ledger);
    }
}
