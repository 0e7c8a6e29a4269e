package io.tickyard.streams.flatten;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class BacklogTurnsTest {
    private static final BatchPace BEHIND = new BatchPace(1, true);

    @ParameterizedTest
    @CsvSource({"512, 1", "2047, 1", "3072, 3"})
    void streamsThatAreBehindGetATurnForEachGigabyte(long megabytes, int atOnce) throws Exception {
        BacklogTurns turns = new BacklogTurns(megabytes << 20);
        BacklogTurns.BacklogTurn first = turns.take(BEHIND);
        for (int taken = 1; taken < atOnce; taken++) {
            turns.take(BEHIND);
        }
        FutureTask<BacklogTurns.BacklogTurn> next = new FutureTask<>(() -> turns.take(BEHIND));
        Thread waiter = new Thread(next);

        waiter.start();

        await().until(() -> waiter.getState() == Thread.State.WAITING);
        first.close();
        assertThat(next.get()).isNotNull();
    }

    @Test
    void aStreamThatKeepsUpNeverWaits() throws InterruptedException {
        BacklogTurns turns = new BacklogTurns(1);
        turns.take(BEHIND);

        assertThat(turns.take(BatchPace.FIRST)).isNotNull();
    }
}
