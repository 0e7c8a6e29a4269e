package io.tickyard.results;

import io.tickyard.errors.TickyardException;
import java.net.URI;
import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** Where jobs keep their files: finished results, and the work in progress from which a job can resume. */
@Component
public final class Warehouse {
    private final Folder root;

    Warehouse(@Value("${tickyard.warehouse}") String location) {
        if (location.matches("(?i)(?!file:)[a-z][a-z0-9]+://.*")) {
            throw TickyardException.invalid("tickyard.warehouse", location, "use a path on this machine");
        }
        this.root = new Folder(location.startsWith("file:") ? Path.of(URI.create(location)) : Path.of(location));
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
