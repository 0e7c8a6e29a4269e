package io.tickyard.jobs;

import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.Warehouse;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * The id and the staging folder of a job that is about to be submitted, for files that must be durable before it is.
 * Closed without a job of that id, it leaves nothing; what a crash leaves, the next sweep takes. It costs nothing until it is used.
 */
public final class Reservation implements AutoCloseable {
    private final Janitor janitor;
    private final Warehouse warehouse;
    private @Nullable String id;

    /** Hands out reservations. */
    @Component
    static final class Desk {
        private final Janitor janitor;
        private final Warehouse warehouse;

        Desk(Janitor janitor, Warehouse warehouse) {
            this.janitor = janitor;
            this.warehouse = warehouse;
        }

        Reservation reserve() {
            return new Reservation(janitor, warehouse);
        }
    }

    private Reservation(Janitor janitor, Warehouse warehouse) {
        this.janitor = janitor;
        this.warehouse = warehouse;
    }

    String id() {
        if (id == null) {
            id = janitor.spare();
        }
        return id;
    }

    /** It becomes the job's {@link JobContext#staging}. */
    public Folder staging() {
        return warehouse.staging().folder(id());
    }

    @Override
    public void close() {
        if (id != null) {
            janitor.release(id);
        }
    }
}
