package io.tickyard.soak;

import io.tickyard.testing.Scratch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;

/** A clock that can be put forward. Through libfaketime, other processes and all their libraries go by it too. */
final class SimulatedTime implements InstantSource {
    private final Path folder = Scratch.folder("clock");
    private final Path file = folder.resolve("offset");
    private volatile Duration offset;

    SimulatedTime(Instant start) throws IOException {
        set(start);
    }

    @Override
    public Instant instant() {
        return Instant.now().plus(offset);
    }

    /** It goes on from there at its usual pace. */
    void advanceTo(Instant time) throws IOException {
        if (time.isAfter(instant())) {
            set(time);
        }
    }

    private void set(Instant time) throws IOException {
        long seconds = Duration.between(Instant.now(), time).toSeconds() + 1;
        offset = Duration.ofSeconds(seconds);
        Files.move(
                Files.writeString(folder.resolve("next"), "%+d".formatted(seconds)),
                file,
                StandardCopyOption.ATOMIC_MOVE);
    }

    /** For a process that is to go by this clock. Its timeouts still take real time. */
    Map<String, String> environment() {
        return Map.of(
                "LD_PRELOAD", "/usr/$LIB/faketime/libfaketimeMT.so.1",
                "FAKETIME_TIMESTAMP_FILE", file.toString(),
                "FAKETIME_NO_CACHE", "1",
                "FAKETIME_DONT_FAKE_MONOTONIC", "1",
                "FAKETIME_FORCE_MONOTONIC_FIX", "0",
                "NO_FAKE_STAT", "1");
    }

    /** The kernel dates files by the real clock. This dates the new ones by this one, so that they can grow old. */
    void date(List<Path> files) {
        long now = millis();
        files.stream()
                .map(Path::toFile)
                .filter(each -> each.lastModified() > now)
                .forEach(each -> each.setLastModified(now));
    }
}
