package io.tickyard.engine.write;

import io.tickyard.engine.Rows;
import io.tickyard.market.TimeScale;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.coverage.Coverage;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Rows for a table, to be committed once.
 *
 * @param metadata what the rows are: {@code source}, {@code dataset}, {@code timeframe} and the like
 * @param writer names a job or a stream
 * @param batch rises with each of the writer's commits; a job has only 0
 * @param claim null unless the rows are all that Alpaca has for known symbols and ranges
 * @param unattended whether a schedule or a read-through writes, so that a table which it makes gets a retention
 */
public record Load(
        TableOutput output,
        Rows rows,
        Map<String, String> metadata,
        String writer,
        long batch,
        @Nullable Claim claim,
        boolean unattended) {

    public static Load ofJob(
            TableOutput output, Rows rows, Map<String, String> metadata, String job, @Nullable Claim claim) {
        return new Load(output, rows, metadata, job, 0, claim, false);
    }

    public Load unattended(boolean is) {
        return new Load(output, rows, metadata, writer, batch, claim, is);
    }

    /**
     * What an extraction vouches for.
     *
     * @param rows how many there must be
     * @param fetched the symbols and ranges of the rows
     * @param universe whether those symbols are a universe's, which members leave
     * @param assumed for a sync, what the table held of the requested symbols when its holes were worked out
     * @param unsettledFrom the time from which the next sync will replace rows
     * @param kept how many of the rows are the table's own, which Alpaca no longer has
     * @param madeAt the time of the commit
     */
    public record Claim(
            long rows,
            Coverage fetched,
            boolean universe,
            Map<String, Coverage.Holding> assumed,
            long unsettledFrom,
            long kept,
            long madeAt) {
        /**
         * The time from which rows get files of their own, which the next sync takes out whole. It moves a day at a time,
         * or each of a day's syncs would leave a file of the few rows that have settled since the last.
         */
        long lateFrom() {
            return TimeScale.DATES.floor(unsettledFrom);
        }
    }

    /** A sync's table has changed since its holes were worked out. Nothing was written. */
    public static final class Outdated extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final boolean raced;

        Outdated(TableName table, boolean raced) {
            super("Table " + table + " has changed");
            this.raced = raced;
        }

        /** Whether another program committed while the rows were being written. */
        public boolean raced() {
            return raced;
        }
    }
}
