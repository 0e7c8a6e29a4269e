package io.tickyard.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** Real replies from Alpaca, which are kept beside the checkout because their licences differ. */
public final class Recorded {
    private static final Path FOLDER = Path.of("..", "shared", "alpaca", "recorded");

    private Recorded() {}

    /** Skips the calling test where the replies are absent. */
    public static Path file(String name) {
        assumeTrue(Files.isDirectory(FOLDER), FOLDER + " is absent");
        return FOLDER.resolve(name).toAbsolutePath().normalize();
    }
}
