package io.tickyard.storage.warehouse;

import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.platform.store.StoreIdentity;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** Where the service keeps its files: tables, finished results, and the work from which a job can resume. */
@Component
public final class Warehouse {
    private static final String SETTING = "tickyard.warehouse";
    private static final Pattern S3 =
            Pattern.compile("(?i:s3[an]?)://([a-z0-9][a-z0-9.-]{1,61}[a-z0-9])((?:/[\\w=.-]+)*)/*");

    private final Folder root;
    private final StoreIdentity store;
    private final @Nullable Bucket bucket;

    Warehouse(@Value("${" + SETTING + "}") String setting, S3Settings s3, StoreIdentity store) {
        this.store = store;
        String location = setting.strip();
        Matcher inS3 = S3.matcher(location);
        if (inS3.matches()) {
            s3.check();
            this.bucket = new Bucket(inS3.group(1), s3);
            this.root = new Folder(bucket, "s3://" + inS3.group(1) + inS3.group(2));
            bucket.check(root.toString(), Duration.ofMinutes(2));
        } else if (location.isEmpty() || location.matches("(?i)(?!file:)[a-z][a-z0-9]+:/.*")) {
            // The value is not shown, because people put keys into such URLs.
            throw TickyardException.invalid(SETTING + ": use a path on this machine, or s3://bucket/prefix with a"
                    + " prefix of letters, digits and _ - . = /. Keys go in tickyard.s3.");
        } else {
            this.bucket = null;
            this.root = new Folder(location.startsWith("file:") ? Path.of(URI.create(location)) : Path.of(location));
        }
        claim(root).ifPresent(refusal -> {
            throw new TickyardException(ErrorCode.WRONG_STATE, refusal + ".");
        });
    }

    private Optional<String> claim(Folder warehouse) {
        try {
            return WarehouseOwner.claim(warehouse, store);
        } catch (IOException e) {
            throw new TickyardException(
                    ErrorCode.STORAGE_FAILED, "The warehouse " + warehouse + " cannot be read (" + e + ")", e);
        }
    }

    /**
     * Why this store may not go on using a warehouse that it has left; empty if it may.
     *
     * @param former its location, without {@code file:}
     */
    public Optional<String> refusalOf(String former) {
        Matcher inS3 = S3.matcher(former);
        if (inS3.matches()) {
            return bucket == null
                    ? Optional.of(
                            "The warehouse " + former + " is out of reach, because tickyard.warehouse is not in S3")
                    : claim(new Folder(bucket.named(inS3.group(1)), former));
        }
        // A warehouse that no release has marked yet is known by the store that lies beside it.
        Path folder = Path.of(former);
        Path beside = folder.resolveSibling("tickyard.db");
        if (!Files.exists(folder.resolve(WarehouseOwner.FILE)) && Files.exists(beside) && !store.isIn(beside)) {
            return Optional.of("The warehouse " + former + " belongs to the store " + beside + ". Copy its tables into "
                    + root + " and start again");
        }
        return claim(new Folder(folder));
    }

    /** Empty where the warehouse is on a disk. */
    public Optional<Bucket> bucket() {
        return Optional.ofNullable(bucket);
    }

    /** Holds a folder for each table. It is written as Iceberg and Hadoop write a location, with nothing escaped. */
    public String tables() {
        return (bucket == null ? "file://" : "") + root.folder("tables");
    }

    /** Holds a folder for each stream that replays an uploaded file, named by its id. */
    public Folder streams() {
        return root.folder("streams");
    }

    /** Holds the file that the readiness check writes. */
    public Folder health() {
        return root.folder("health");
    }

    /** Holds a folder for each job that has a result, named by its id. */
    public Folder results() {
        return root.folder("results");
    }

    /** Holds a folder for each job with unfinished work, named by its id. */
    public Folder staging() {
        return root.folder("staging");
    }
}
