package io.tickyard.platform.store;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.DependsOn;
import org.springframework.stereotype.Component;
import org.springframework.util.FileSystemUtils;

/** The folder that belongs to this process alone, {@code tickyard.data-dir}. */
@Component
@DependsOn("accessRules")
public final class DataDirectory implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DataDirectory.class);

    /** How Spark, Tomcat and the warm-up name what they put in a scratch folder: a word of their own, and a UUID. */
    private static final Pattern TEMPORARY = Pattern.compile(
            "(spark|blockmgr|artifacts|upload|warm-up)[-_]\\p{XDigit}{8}([-_]\\p{XDigit}{4}){3}[-_]\\p{XDigit}{12}(_\\d+\\.tmp)?");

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
    }

    public Path path() {
        return path;
    }

    /** Readies a folder for files that need not outlive the process. Call it once: it removes those of an earlier process. */
    public Path scratch(String name) {
        Path folder = path.resolve("scratch").resolve(name);
        try (Stream<Path> entries = Files.list(Files.createDirectories(folder))) {
            for (Path left : entries.toList()) {
                if (TEMPORARY.matcher(left.getFileName().toString()).matches()) {
                    FileSystemUtils.deleteRecursively(left);
                    LOG.info("Removed {}, which an earlier process left", left);
                }
            }
            return folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        lock.close();
    }
}
