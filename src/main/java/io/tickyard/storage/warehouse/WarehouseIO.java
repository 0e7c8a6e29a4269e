package io.tickyard.storage.warehouse;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.apache.iceberg.exceptions.NotFoundException;
import org.apache.iceberg.io.DelegateFileIO;
import org.apache.iceberg.io.FileInfo;
import org.apache.iceberg.io.InputFile;
import org.apache.iceberg.io.OutputFile;
import org.jspecify.annotations.Nullable;

/**
 * Iceberg's way to the warehouse, from the service and from Spark tasks. It has no properties, so no key can reach
 * Spark's settings or a table's metadata through it.
 *
 * @param bucket null where the warehouse is on a disk
 * @param barred the folders of tables that must not be used where the catalog has them, each with the reason
 */
public record WarehouseIO(@Nullable Bucket bucket, Map<String, String> barred) implements DelegateFileIO {
    private static final Disk DISK = new Disk();

    /** A location in the one spelling by which it can be compared: programs write {@code file:} in several ways. */
    public static String plain(String location) {
        return location.replaceFirst("^file:(//)?", "");
    }

    public static boolean isWithin(String location, String folder) {
        return plain(location).startsWith(plain(folder) + "/");
    }

    /** A table may lie outside the warehouse, in one that the service has left. */
    private DelegateFileIO at(String location) {
        barred.forEach((folder, reason) -> {
            if (isWithin(location, folder)) {
                throw new NotFoundException("%s", reason);
            }
        });
        if (location.startsWith("file:") || location.startsWith("/")) {
            return DISK;
        }
        if (bucket == null) {
            throw new NotFoundException("%s is out of reach, because tickyard.warehouse is not in S3", location);
        }
        return bucket.io();
    }

    @Override
    public InputFile newInputFile(String location) {
        return at(location).newInputFile(location);
    }

    @Override
    public InputFile newInputFile(String location, long length) {
        return at(location).newInputFile(location, length);
    }

    @Override
    public OutputFile newOutputFile(String location) {
        return at(location).newOutputFile(location);
    }

    @Override
    public void deleteFile(String location) {
        at(location).deleteFile(location);
    }

    @Override
    public void deleteFiles(Iterable<String> locations) {
        StreamSupport.stream(locations.spliterator(), false)
                .collect(Collectors.groupingBy(this::at))
                .forEach(DelegateFileIO::deleteFiles);
    }

    @Override
    public Iterable<FileInfo> listPrefix(String prefix) {
        return at(prefix).listPrefix(prefix);
    }

    @Override
    public void deletePrefix(String prefix) {
        at(prefix).deletePrefix(prefix);
    }

    @Override
    public Map<String, String> properties() {
        return Map.of();
    }
}
