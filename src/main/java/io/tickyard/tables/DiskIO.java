package io.tickyard.tables;

import io.tickyard.results.Disk;
import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.iceberg.exceptions.AlreadyExistsException;
import org.apache.iceberg.io.DelegateFileIO;
import org.apache.iceberg.io.FileInfo;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.OutputFile;
import org.apache.iceberg.io.PositionOutputStream;
import org.apache.iceberg.io.SeekableInputStream;
import org.springframework.util.FileSystemUtils;

/**
 * Iceberg's files on a file system. Unlike Hadoop's, each is on the disk before the catalog can point at it, and has no
 * checksum file beside it.
 */
final class DiskIO implements DelegateFileIO {
    private static final long serialVersionUID = 1;

    @Override
    public InputFile newInputFile(String location) {
        return new Stored(location);
    }

    @Override
    public OutputFile newOutputFile(String location) {
        return new Stored(location);
    }

    @Override
    public void deleteFile(String location) {
        try {
            Files.deleteIfExists(path(location));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void deleteFiles(Iterable<String> locations) {
        locations.forEach(this::deleteFile);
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
    public void deletePrefix(String folder) {
        try {
            FileSystemUtils.deleteRecursively(path(folder));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Path path(String location) {
        return Path.of(location.replaceFirst("^file:(//)?", ""));
    }

    private record Stored(String location) implements InputFile, OutputFile {
        @Override
        public long getLength() {
            return path(location).toFile().length();
        }

        @Override
        public SeekableInputStream newStream() {
            return org.apache.iceberg.Files.localInput(path(location).toFile()).newStream();
        }

        @Override
        public boolean exists() {
            return Files.exists(path(location));
        }

        @Override
        public PositionOutputStream create() {
            if (exists()) {
                throw new AlreadyExistsException("%s exists", location);
            }
            return createOrOverwrite();
        }

        @Override
        public PositionOutputStream createOrOverwrite() {
            try {
                return new Durable(path(location));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public InputFile toInputFile() {
            return this;
        }
    }

    private static final class Durable extends PositionOutputStream {
        private final Path folder;
        private final FileOutputStream file;
        private final OutputStream out;
        private long position;
        private boolean closed;

        Durable(Path path) throws IOException {
            this.folder = Objects.requireNonNull(path.getParent());
            make(folder);
            this.file = new FileOutputStream(path.toFile());
            this.out = new BufferedOutputStream(file, 64 * 1024);
        }

        private static void make(Path folder) throws IOException {
            if (!Files.isDirectory(folder)) {
                Path parent = Objects.requireNonNull(folder.getParent());
                make(parent);
                Files.createDirectories(folder);
                Disk.syncFolder(parent);
            }
        }

        @Override
        public long getPos() {
            return position;
        }

        @Override
        public void write(int value) throws IOException {
            out.write(value);
            position++;
        }

        @Override
        public void write(byte[] values, int from, int length) throws IOException {
            out.write(values, from, length);
            position += length;
        }

        @Override
        public void close() throws IOException {
            if (!closed) {
                closed = true;
                try (file) {
                    out.flush();
                    file.getFD().sync();
                }
                Disk.syncFolder(folder);
            }
        }
    }
}
