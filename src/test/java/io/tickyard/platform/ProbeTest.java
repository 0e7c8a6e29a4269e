package io.tickyard.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ProbeTest {
    private static final Duration LONG = Duration.ofMinutes(1);

    private final AtomicInteger asked = new AtomicInteger();

    @Test
    void reusesAFreshAnswer() {
        Probe<Integer> probe = new Probe<>("a counter", asked::incrementAndGet, LONG, LONG);

        assertThat(probe.get()).contains(1);
        assertThat(probe.get()).contains(1);
    }

    @Test
    void asksAgainAfterAFailure() {
        Probe<String> probe = new Probe<>(
                "a disk",
                () -> {
                    if (asked.incrementAndGet() == 1) {
                        throw new IOException("gone");
                    }
                    return "back";
                },
                LONG,
                Duration.ZERO);

        assertThat(probe.get()).isEmpty();
        assertThat(probe.get()).contains("back");
    }

    @Test
    void leavesOneQuestionOpenWhileItHangs() {
        CountDownLatch thaw = new CountDownLatch(1);
        Probe<String> probe = new Probe<>(
                "a frozen disk",
                () -> {
                    asked.incrementAndGet();
                    thaw.await();
                    return "back";
                },
                Duration.ofMillis(50),
                LONG);

        for (int look = 0; look < 20; look++) {
            assertThat(probe.get()).isEmpty();
        }
        thaw.countDown();

        await().untilAsserted(() -> assertThat(probe.get()).contains("back"));
        assertThat(asked).hasValue(1);
    }
}
