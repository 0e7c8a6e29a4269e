package io.tickyard.tables;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.UUID;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.iceberg.DataOperations;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotUpdate;
import org.apache.iceberg.Table;
import org.apache.iceberg.exceptions.NotFoundException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps coverage in files that snapshots name in their summaries. It is thus committed with the rows, and goes back with
 * them in a rollback. Every snapshot of this service names one, if there is coverage, so expiry loses nothing.
 */
final class CoverageFiles {
    static final String PROPERTY = "tickyard.coverage";

    private static final Logger LOG = LoggerFactory.getLogger(CoverageFiles.class);
    private static final ObjectMapper JSON =
            new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private CoverageFiles() {}

    static Optional<String> namedBy(Snapshot snapshot) {
        return Optional.ofNullable(snapshot.summary()).map(summary -> summary.get(PROPERTY));
    }

    /** Another program's compaction changes no row, so it is looked through. Its other commits end all coverage. */
    static Optional<String> current(Table table) {
        Snapshot snapshot = table.currentSnapshot();
        while (snapshot != null && namedBy(snapshot).isEmpty()) {
            boolean sameRows = DataOperations.REPLACE.equals(snapshot.operation()) && snapshot.parentId() != null;
            snapshot = sameRows ? table.snapshot(snapshot.parentId()) : null;
        }
        return Optional.ofNullable(snapshot).flatMap(CoverageFiles::namedBy);
    }

    static Coverage read(Table table) {
        Optional<String> location = current(table);
        if (location.isEmpty()) {
            return Coverage.NONE;
        }
        try (InputStream file = table.io().newInputFile(location.get()).newStream();
                InputStream in = new GZIPInputStream(file)) {
            return JSON.readValue(in, Coverage.class);
        } catch (NotFoundException e) {
            LOG.warn("The coverage of {} has been removed, so a sync will fetch its rows again", table.name());
            return Coverage.NONE;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Has a commit keep the table's coverage as it is. */
    static void carry(Table table, SnapshotUpdate<?> commit) {
        current(table).ifPresent(location -> commit.set(PROPERTY, location));
    }

    /** Has a commit set the table's coverage. */
    static void write(Table table, Coverage coverage, SnapshotUpdate<?> commit) throws IOException {
        if (coverage.symbols().isEmpty()) {
            return;
        }
        String location = table.location() + "/metadata/coverage-" + UUID.randomUUID() + ".json.gz";
        try (OutputStream file = table.io().newOutputFile(location).create();
                OutputStream out = new GZIPOutputStream(file)) {
            out.write(JSON.writeValueAsBytes(coverage));
        }
        commit.set(PROPERTY, location);
    }
}
