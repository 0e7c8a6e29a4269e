package io.tickyard.engine;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.sql.execution.streaming.checkpointing.FileSystemBasedCheckpointFileManager;

/**
 * Writes streaming checkpoints without starting processes. Hadoop, lacking its native library, runs {@code chmod} and
 * {@code readlink} for each file, which adds a fifth of a second to every batch. Spark makes this class by reflection.
 */
public final class LocalCheckpoints extends FileSystemBasedCheckpointFileManager {
    public LocalCheckpoints(Path path, Configuration hadoop) {
        super(path, withOwnFileSystem(hadoop));
    }

    private static Configuration withOwnFileSystem(Configuration hadoop) {
        Configuration own = new Configuration(hadoop);
        own.set("fs.file.impl", Checksummed.class.getName());
        own.setBoolean("fs.file.impl.disable.cache", true);
        return own;
    }

    /** Hadoop's local file system, with the same files and checksums. */
    public static final class Checksummed extends LocalFileSystem {
        public Checksummed() {
            super(new RawLocalFileSystem() {
                @Override
                public void setPermission(Path path, FsPermission permission) throws IOException {
                    var file = Files.getFileAttributeView(pathToFile(path).toPath(), PosixFileAttributeView.class);
                    if (file != null) {
                        file.setPermissions(PosixFilePermissions.fromString(permission.toString()));
                    }
                }
            });
        }
    }
}
