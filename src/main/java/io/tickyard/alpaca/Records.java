package io.tickyard.alpaca;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.util.List;

/** Decodes the records of one page into a {@link Workspace}. */
interface Records {
    /** Reads one list of records, from its opening bracket through its closing one. */
    void readList(String key, JsonParser json) throws IOException;

    /** The workspace's rows, in the order in which to hand them on. */
    int[] order();

    List<Tally> tallies();

    List<Page.Reject> rejects();

    boolean inOrder();
}
