package io.tickyard.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Looks for what must never be stored. */
public final class Secrets {
    private Secrets() {}

    /** Checks that the folder has files, and that none of them has any of the secrets. */
    public static void assertNoneIn(Path folder, String... secrets) throws IOException {
        List<Path> files = Scratch.filesIn(folder);
        assertThat(files).as("the files in %s", folder).isNotEmpty();
        for (Path file : files) {
            assertThat(Stream.of(secrets).filter(contentOf(file)::contains))
                    .as("secrets in %s", file)
                    .isEmpty();
        }
    }

    private static String contentOf(Path file) throws IOException {
        try {
            return Files.readString(file, ISO_8859_1);
        } catch (NoSuchFileException removedMeanwhile) {
            return "";
        }
    }
}
