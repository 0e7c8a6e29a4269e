package io.tickyard.platform;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.DependsOn;
import org.springframework.stereotype.Component;
import org.springframework.util.FileSystemUtils;

/** The folder that belongs to this process alone, {@code tickyard.data-dir}. */
@Component
@DependsOn("accessRules")
public final class DataDirectory implements AutoCloseable {
    private final Path path;
    private final LockFile lock;

    DataDirectory(@Value("${tickyard.data-dir}") String location) throws IOException {
        this.path = Path.of(location).toAbsolutePath().normalize();
        try {
            Files.createDirectories(path);
        } catch (IOException e) {
            throw new TickyardException(
                    ErrorCode.STORAGE_FAILED, "tickyard.data-dir: cannot make the folder " + path + " (" + e + ").");
        }
        this.lock = new LockFile(path.resolve("tickyard.lock"), "the data directory " + path);
        FileSystemUtils.deleteRecursively(path.resolve("scratch"));
    }

    public Path path() {
        return path;
    }

    /** A folder for files that need not outlive the process. It is emptied at every start. */
    public Path scratch(String name) {
        try {
            return Files.createDirectories(path.resolve("scratch").resolve(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
