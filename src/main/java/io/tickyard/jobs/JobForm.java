package io.tickyard.jobs;

import jakarta.servlet.http.Part;
import java.io.IOException;
import java.util.Optional;

/** A request that came as a form, with its parts. */
public interface JobForm {
    /** The part {@code request}, read as a JSON body is. Without the part, it is the empty object. */
    <T> T request(Class<T> type) throws IOException;

    boolean hasFile();

    /** The part {@code file}, which must be there. */
    Part file() throws IOException;

    /** A small part, in whatever encoding it was saved. */
    Optional<String> text(String name) throws IOException;
}
