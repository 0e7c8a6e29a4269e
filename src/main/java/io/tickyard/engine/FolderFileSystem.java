package io.tickyard.engine;

import io.tickyard.storage.warehouse.Folder;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.util.Base64;
import java.util.Map;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.SeekableInputStream;

/** Shows the files of one {@link Folder} to Spark's file readers, wherever the warehouse is. It only reads. */
public final class FolderFileSystem extends FileSystem {
    private static final String SCHEME = "tickyard-folder";
    private static final URI ROOT = URI.create(SCHEME + ":///");

    /** Spark hides the value of a setting with this word in its name, and a folder may hold S3's keys. */
    private static final String FOLDER = "fs." + SCHEME + ".secret";

    /** The Hadoop settings under which {@link #path} leads into this folder. */
    public static Map<String, String> settings(Folder folder) {
        return Map.of(
                "fs." + SCHEME + ".impl",
                FolderFileSystem.class.getName(),
                "fs." + SCHEME + ".impl.disable.cache",
                "true",
                FOLDER,
                Base64.getEncoder().encodeToString(SerializationUtils.serialize(folder)));
    }

    public static Path path(String name) {
        return new Path(SCHEME, null, "/" + name);
    }

    private InputFile file(Path path) throws IOException {
        Folder folder = SerializationUtils.deserialize(
                Base64.getDecoder().decode(getConf().get(FOLDER)));
        if (path.depth() != 1 || !folder.has(path.getName())) {
            throw new FileNotFoundException(path.toString());
        }
        return folder.file(path.getName());
    }

    @Override
    public String getScheme() {
        return SCHEME;
    }

    @Override
    public URI getUri() {
        return ROOT;
    }

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
        long length = file(path).getLength();
        return new FileStatus(length, false, 1, length, 0, makeQualified(path));
    }

    @Override
    public FileStatus[] listStatus(Path path) throws IOException {
        return new FileStatus[] {getFileStatus(path)};
    }

    @Override
    public FSDataInputStream open(Path path, int bufferSize) throws IOException {
        return new FSDataInputStream(new SeekingInput(file(path).newStream()));
    }

    @Override
    public Path getWorkingDirectory() {
        return new Path(ROOT);
    }

    @Override
    public void setWorkingDirectory(Path path) {
        throw readOnly();
    }

    @Override
    public FSDataOutputStream create(
            Path path,
            FsPermission permission,
            boolean overwrite,
            int buffer,
            short copies,
            long block,
            Progressable progress) {
        throw readOnly();
    }

    @Override
    public FSDataOutputStream append(Path path, int buffer, Progressable progress) {
        throw readOnly();
    }

    @Override
    public boolean rename(Path from, Path to) {
        throw readOnly();
    }

    @Override
    public boolean delete(Path path, boolean recursive) {
        throw readOnly();
    }

    @Override
    public boolean mkdirs(Path path, FsPermission permission) {
        throw readOnly();
    }

    private static UnsupportedOperationException readOnly() {
        return new UnsupportedOperationException(SCHEME + " only reads");
    }

    private static final class SeekingInput extends FSInputStream {
        private final SeekableInputStream file;

        SeekingInput(SeekableInputStream file) {
            this.file = file;
        }

        @Override
        public int read() throws IOException {
            return file.read();
        }

        @Override
        public int read(byte[] into, int at, int length) throws IOException {
            return file.read(into, at, length);
        }

        @Override
        public void seek(long position) throws IOException {
            file.seek(position);
        }

        @Override
        public long getPos() throws IOException {
            return file.getPos();
        }

        @Override
        public boolean seekToNewSource(long position) {
            return false;
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }
}
