package io.tickyard.storage.warehouse;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.commons.io.function.Uncheck;
import org.apache.iceberg.exceptions.AlreadyExistsException;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.OutputFile;
import org.apache.iceberg.io.PositionOutputStream;
import org.apache.iceberg.io.SeekableInputStream;

/** A file of a {@link Disk}. */
record DiskFile(String location) implements InputFile, OutputFile {
    @Override
    public long getLength() {
        return Disk.path(location).toFile().length();
    }

    @Override
    public SeekableInputStream newStream() {
        return org.apache.iceberg.Files.localInput(Disk.path(location).toFile()).newStream();
    }

    @Override
    public boolean exists() {
        return Files.exists(Disk.path(location));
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
        return Uncheck.get(() -> new DiskDraft(Disk.path(location), Disk.path(location)).out());
    }

    @Override
    public InputFile toInputFile() {
        return this;
    }

    /** Bytes that go to {@code draft}, and on a commit get the name {@code target}, which may be the same. */
    static final class DiskDraft implements WarehouseBackend.Draft {
        private final Path draft;
        private final Path target;
        private final Path folder;
        private final FileOutputStream file;
        private final OutputStream buffered;
        private long position;
        private boolean committed;

        DiskDraft(Path draft, Path target) throws IOException {
            this.draft = draft;
            this.target = target;
            this.folder = Objects.requireNonNull(target.getParent());
            make(folder);
            this.file = new FileOutputStream(draft.toFile());
            this.buffered = new BufferedOutputStream(file, 64 * 1024);
        }

        private static void make(Path folder) throws IOException {
            if (!Files.isDirectory(folder)) {
                Path parent = Objects.requireNonNull(folder.getParent());
                make(parent);
                Files.createDirectories(folder);
                Disk.syncFolder(parent);
            }
        }

        /** As Iceberg expects, closing the stream commits. */
        @Override
        public PositionOutputStream out() {
            return new PositionOutputStream() {
                @Override
                public long getPos() {
                    return position;
                }

                @Override
                public void write(int value) throws IOException {
                    buffered.write(value);
                    position++;
                }

                @Override
                public void write(byte[] values, int from, int length) throws IOException {
                    buffered.write(values, from, length);
                    position += length;
                }

                @Override
                public void close() throws IOException {
                    commit();
                }
            };
        }

        @Override
        public void commit() throws IOException {
            if (!committed) {
                committed = true;
                try (file) {
                    buffered.flush();
                    file.getFD().sync();
                }
                Files.move(draft, target, ATOMIC_MOVE);
                Disk.syncFolder(folder);
            }
        }

        @Override
        public void close() throws IOException {
            file.close();
            Files.deleteIfExists(draft);
        }
    }
}
