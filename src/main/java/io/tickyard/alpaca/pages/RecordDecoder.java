package io.tickyard.alpaca;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Decodes the records of one page into a {@link Workspace}. */
interface Records {
    /** Reads one list of records, from its opening bracket through its closing one. */
    void readList(String key, JsonParser json) throws IOException;

    Decoded decoded(@Nullable String token);
}
