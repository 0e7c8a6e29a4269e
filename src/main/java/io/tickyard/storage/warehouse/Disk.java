package io.tickyard.storage.warehouse;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.apache.iceberg.io.DelegateFileIO;
import org.apache.iceberg.io.FileInfo;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.OutputFile;
import org.springframework.util.FileSystemUtils;

/**
 * A warehouse on a file system. Unlike with Hadoop's, each file is on the disk before anything can point at it, and has
 * no checksum file beside it.
 */
public record Disk() implements WarehouseBackend, DelegateFileIO {
    /** Makes the names in a folder survive a loss of power. */
    public static void syncFolder(Path folder) throws IOException {
        try (FileChannel entries = FileChannel.open(folder)) {
            entries.force(true);
        } catch (AccessDeniedException e) {
            // Windows does not open folders, and needs no such step.
        }
    }

    @Override
    public DelegateFileIO io() {
        return this;
    }

    @Override
    public Draft create(String file) throws IOException {
        Path target = path(file);
        return new DiskFile.DiskDraft(target.resolveSibling("." + UUID.randomUUID() + ".draft"), target);
    }

    @Override
    public InputFile newInputFile(String location) {
        return new DiskFile(location);
    }

    @Override
    public OutputFile newOutputFile(String location) {
        return new DiskFile(location);
    }

    @Override
    public List<Folder.Entry> list(String folder) throws IOException {
        try (Stream<Path> paths = Files.list(path(folder))) {
            return paths.map(Path::toFile)
                    .map(file ->
                            new Folder.Entry(file.getName(), file.length(), Instant.ofEpochMilli(file.lastModified())))
                    .toList();
        } catch (NoSuchFileException e) {
            return List.of();
        }
    }

    @Override
    public Iterable<FileInfo> listPrefix(String folder) {
        List<FileInfo> files = new ArrayList<>();
        collect(path(folder).toFile(), files);
        return files;
    }

    /** Files come and go meanwhile, which {@link Files#walk} would not bear. */
    private static void collect(File folder, List<FileInfo> files) {
        for (File file : Objects.requireNonNullElse(folder.listFiles(), new File[0])) {
            if (Files.isDirectory(file.toPath(), LinkOption.NOFOLLOW_LINKS)) {
                collect(file, files);
            } else {
                files.add(new FileInfo("file://" + file, file.length(), file.lastModified()));
            }
        }
    }

    @Override
    public String realLocation(String folder) throws IOException {
        // A new warehouse must have the name that it will have once it is made.
        return new File(folder).getCanonicalPath();
    }

    @Override
    public void deleteFile(String location) {
        Uncheck.run(() -> Files.deleteIfExists(path(location)));
    }

    @Override
    public void deleteFiles(Iterable<String> locations) {
        locations.forEach(this::deleteFile);
    }

    @Override
    public void deletePrefix(String folder) {
        Uncheck.run(() -> FileSystemUtils.deleteRecursively(path(folder)));
    }

    static Path path(String location) {
        return Path.of(WarehouseIO.plain(location));
    }
}
