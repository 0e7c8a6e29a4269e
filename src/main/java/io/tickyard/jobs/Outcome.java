package io.tickyard.jobs;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.tickyard.errors.Code;
import io.tickyard.errors.WarningCode;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Symbols;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.commits.Commit;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a job that succeeded leaves behind.
 *
 * @param request the request as finally resolved; null if it stands as submitted
 */
public record Outcome(
        Result result, List<Warning> warnings, @Nullable Object request) {
    /** Every kind of job says so when its rows went nowhere. */
    public Outcome {
        if (Boolean.TRUE.equals(result.ignored())) {
            warnings = List.of(new Warning(
                    WarningCode.TABLE_EXISTS,
                    "Table " + result.table() + " exists and output.mode is ignore, so nothing was written."));
        }
    }

    /**
     * What a job wrote.
     *
     * @param snapshotId the job's commit, or the current one if it made none
     * @param ignored true where the mode was ignore and the table exists
     * @param counts what maintenance did, such as removedFiles
     */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Result(
            long rows,
            long bytes,
            int files,
            @Nullable Long rejects,
            @Nullable String table,
            @Nullable String snapshotId,
            @Nullable Long replacedRows,
            @Nullable Boolean ignored,
            @Nullable Map<String, Long> counts) {

        public static Result of(Manifest manifest) {
            return new Result(
                    manifest.rows(),
                    manifest.bytes(),
                    manifest.parts().size(),
                    rowsOf(manifest.rejects()),
                    null,
                    null,
                    null,
                    null,
                    null);
        }

        public static Result of(Commit commit, Manifest.@Nullable File rejects) {
            return new Result(
                    commit.rows(),
                    commit.counts().bytes(),
                    commit.counts().files(),
                    rowsOf(rejects),
                    commit.table().text(),
                    Objects.toString(commit.snapshotId(), null),
                    commit.counts().replaced(),
                    commit.status() == Commit.Status.IGNORED ? true : null,
                    null);
        }

        public static Result ofMaintenance(TableName table, @Nullable String snapshotId, Map<String, Long> counts) {
            return new Result(0, 0, 0, null, table.text(), snapshotId, null, null, new TreeMap<>(counts));
        }

        /** False for files, and for maintenance. */
        public boolean wroteToTable() {
            return table != null && counts == null;
        }

        private static @Nullable Long rowsOf(Manifest.@Nullable File file) {
            return file == null ? null : file.rows();
        }
    }

    /** Something that the result lacks, or that differs from what was asked. */
    public record Warning(Code code, String message) {
        private static final int MOST_NAMED = 20;

        /** The first few of these, for a message. */
        public static String some(Collection<String> items) {
            return items.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
                    + (items.size() > MOST_NAMED ? " and " + (items.size() - MOST_NAMED) + " more" : "");
        }

        /** None unless one of these symbols, as it was typed, can mean two. */
        public static List<Warning> ofSpelling(AssetClass assetClass, String typed) {
            List<String> doubts = Symbols.doubts(assetClass, typed);
            return doubts.isEmpty()
                    ? List.of()
                    : List.of(new Warning(
                            WarningCode.SYMBOL_AMBIGUOUS,
                            doubts.stream().limit(MOST_NAMED).collect(Collectors.joining(". ", "", "."))));
        }

        @JsonCreator
        static Warning stored(@JsonProperty("code") String code, @JsonProperty("message") String message) {
            return new Warning(Code.named(code), message);
        }
    }
}
