package io.tickyard.results;

import io.tickyard.errors.TickyardException;
import java.net.URI;
import java.nio.file.Path;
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
    private final @Nullable Bucket bucket;

    Warehouse(@Value("${" + SETTING + "}") String setting, S3Settings s3) {
        String location = setting.strip();
        Matcher inS3 = S3.matcher(location);
        if (inS3.matches()) {
            s3.check();
            this.bucket = new Bucket(inS3.group(1), s3);
            this.root = new Folder(bucket, "s3://" + inS3.group(1) + inS3.group(2));
            bucket.check(root.toString());
        } else if (location.isEmpty() || location.matches("(?i)(?!file:)[a-z][a-z0-9]+:/.*")) {
            // The value is not shown, because people put keys into such URLs.
            throw TickyardException.invalid(SETTING + ": use a path on this machine, or s3://bucket/prefix with a"
                    + " prefix of letters, digits and _ - . = /. Keys go in tickyard.s3.");
        } else {
            this.bucket = null;
            this.root = new Folder(location.startsWith("file:") ? Path.of(URI.create(location)) : Path.of(location));
        }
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
