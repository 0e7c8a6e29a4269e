package io.tickyard.read.rows;

import io.tickyard.jobs.Outcome.Warning;
import java.io.IOException;
import java.util.List;

/** Whoever has asked for rows. */
public interface Recipient {
    /** @param stem of the name of a file that has them */
    void send(RowsAnswer rows, List<Warning> warnings, String stem) throws IOException, InterruptedException;
}
