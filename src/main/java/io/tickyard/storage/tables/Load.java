package io.tickyard.tables;

import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Rows for a table, to be committed once.
 *
 * @param metadata what the rows are: {@code source}, {@code dataset}, {@code timeframe} and the like
 * @param writer names a job or a stream
 * @param batch rises with each of the writer's commits; a job has only 0
 * @param streamed whether the rows are written as they come, with no shuffle and no sort
 * @param claim null unless the rows are all that Alpaca has for known symbols and ranges
 */
public record Load(
        TableOutput output,
        Dataset<Row> rows,
        Map<String, String> metadata,
        String writer,
        long batch,
        boolean streamed,
        @Nullable Claim claim) {

    public static Load ofJob(
            TableOutput output, Dataset<Row> rows, Map<String, String> metadata, String job, @Nullable Claim claim) {
        return new Load(output, rows, metadata, job, 0, false, claim);
    }

    /**
     * What an extraction vouches for.
     *
     * @param rows how many there must be
     * @param fetched the symbols and ranges of the rows
     * @param assumed for a sync, what the table held of the requested symbols when its holes were worked out
     * @param unsettledFrom the time from which the next sync will replace rows, so they get files of their own
     */
    public record Claim(long rows, Coverage fetched, Map<String, Coverage.Holding> assumed, long unsettledFrom) {}

    /** A sync's table has changed since its holes were worked out. Nothing was written. */
    public static final class Outdated extends RuntimeException {
        private static final long serialVersionUID = 1;

        Outdated(TableName table) {
            super("The coverage of " + table + " has changed");
        }
    }
}
