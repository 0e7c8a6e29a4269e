package io.tickyard.jobs;

import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.Warehouse;
import org.springframework.stereotype.Component;

/**
 * The id and the staging folder of a job that is about to be submitted, for files that must be durable before it is.
 * Closed without a job of that id, it leaves nothing; what a crash leaves, the next sweep takes.
 */
public final class Reservation implements AutoCloseable {
    private final String id;
    private final Janitor janitor;
    private final Folder staging;

    /** Hands out reservations. */
    @Component
    public static final class Desk {
        private final Janitor janitor;
        private final Warehouse warehouse;

        Desk(Janitor janitor, Warehouse warehouse) {
            this.janitor = janitor;
            this.warehouse = warehouse;
        }

        public Reservation reserve() {
            return new Reservation(janitor, warehouse);
        }
    }

    private Reservation(Janitor janitor, Warehouse warehouse) {
        this.janitor = janitor;
        this.id = janitor.spare();
        this.staging = warehouse.staging().folder(id);
    }

    public String id() {
        return id;
    }

    /** It becomes the job's {@link JobContext#staging}. */
    public Folder staging() {
        return staging;
    }

    @Override
    public void close() {
        janitor.release(id);
    }
}
