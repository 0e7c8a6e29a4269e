package io.tickyard.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.util.FileSystemUtils;

/** Folders for tests, under {@code target}. They stay for inspection until the next run. */
public final class Scratch {
    private static final Path ROOT = emptied(Path.of("target", "scratch").toAbsolutePath());

    private Scratch() {}

    public static Path root() {
        return ROOT;
    }

    public static Path folder(String name) {
        try {
            return Files.createTempDirectory(ROOT, name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Path emptied(Path folder) {
        try {
            FileSystemUtils.deleteRecursively(folder);
            return Files.createDirectories(folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
