package io.tickyard.alpaca.pages;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Decodes the records of one page into a {@link PageMemory}. */
interface RecordDecoder {
    /** Reads one list of records, from its opening bracket through its closing one. */
    void readList(String key, JsonParser json) throws IOException;

    DecodedPage decoded(@Nullable String token);
}
