package io.tickyard.results;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** A warehouse on a file system. */
public record Disk() implements Storage {
    /** Makes the names in a folder survive a loss of power. */
    public static void syncFolder(Path folder) throws IOException {
        try (FileChannel entries = FileChannel.open(folder)) {
            entries.force(true);
        } catch (AccessDeniedException e) {
            // Windows does not open folders, and needs no such step.
        }
    }

    @Override
    public Draft create(String file) throws IOException {
        Path target = Path.of(file);
        Path folder = Files.createDirectories(Objects.requireNonNull(target.getParent()));
        Path draft = folder.resolve("." + UUID.randomUUID() + ".draft");
        FileOutputStream out = new FileOutputStream(draft.toFile());
        return new Draft() {
            @Override
            public OutputStream out() {
                return out;
            }

            @Override
            public void commit() throws IOException {
                out.getFD().sync();
                out.close();
                Files.move(draft, target, ATOMIC_MOVE);
                syncFolder(folder);
            }

            @Override
            public void close() throws IOException {
                out.close();
                Files.deleteIfExists(draft);
            }
        };
    }

    @Override
    public boolean has(String file) {
        return Files.exists(Path.of(file));
    }

    @Override
    public SeekableByteChannel open(String file) throws IOException {
        return Files.newByteChannel(Path.of(file));
    }

    @Override
    public List<Folder.Entry> list(String folder) throws IOException {
        try (Stream<Path> paths = Files.list(Path.of(folder))) {
            return paths.map(Path::toFile)
                    .map(file ->
                            new Folder.Entry(file.getName(), file.length(), Instant.ofEpochMilli(file.lastModified())))
                    .toList();
        } catch (NoSuchFileException e) {
            return List.of();
        }
    }

    @Override
    public void delete(String folder) throws IOException {
        FileSystemUtils.deleteRecursively(Path.of(folder));
    }
}
