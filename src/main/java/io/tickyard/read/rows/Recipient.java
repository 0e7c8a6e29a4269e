package io.tickyard.read.rows;

import io.tickyard.jobs.Outcome.Warning;
import java.io.IOException;
import java.util.List;

/** Whoever has asked for rows. */
public interface Recipient {
    /** Gives them the rows. If that is as a file, its name begins with {@code stem}. */
    void send(RowsAnswer rows, List<Warning> warnings, String stem) throws IOException, InterruptedException;
}
