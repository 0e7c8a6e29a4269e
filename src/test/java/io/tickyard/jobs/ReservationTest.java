package io.tickyard.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.tickyard.results.Folder;
import io.tickyard.results.Warehouse;
import io.tickyard.testing.ServiceTest;
import java.io.IOException;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Files that wait for their job. */
class ReservationTest extends ServiceTest {
    @Test
    void theSweepSparesAReservedFolderButNoOther() throws IOException {
        Folder stray = SERVICE.getBean(Warehouse.class)
                .staging()
                .folder(UUID.randomUUID().toString());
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
