package io.tickyard.testing;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** Folders for tests, under {@code target}. Each JVM has its own, which stay for inspection until the next run. */
public final class Scratch {
    private static final Path ROOT = emptied(
            Path.of("target", "scratch" + System.getProperty("fork", "")).toAbsolutePath());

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

    /** The files under a folder that a running program may be changing. None if the folder is absent. */
    public static List<Path> filesIn(Path folder) {
        File[] entries = folder.toFile().listFiles();
        return Stream.of(entries == null ? new File[0] : entries)
                .flatMap(entry -> entry.isFile() ? Stream.of(entry.toPath()) : filesIn(entry.toPath()).stream())
                .toList();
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
