package io.tickyard.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tickyard.platform.store.StoreIdentity;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.storage.warehouse.Warehouse;
import io.tickyard.testing.ServiceTest;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Files that wait for their job. */
class ReservationTest extends ServiceTest {
    @Test
    void theSweepSparesAReservedFolderButNoOtherOfThisStores() throws IOException {
        Folder stray = SERVICE.getBean(Warehouse.class)
                .staging()
                .folder(SERVICE.getBean(StoreIdentity.class).newName());
        Folder reserved;
        try (Reservation reservation = SERVICE.getBean(Reservation.Desk.class).reserve()) {
            reserved = reservation.staging();
            reserved.writeJson("upload", "waiting");
            stray.writeJson("upload", "left by a crash");

            await().until(() -> {
                SERVICE.getBean(Janitor.class).sweep();
                return !stray.has("upload");
            });

            assertThat(reserved.has("upload")).isTrue();
        }
        assertThat(reserved.has("upload")).isFalse();
    }
}
