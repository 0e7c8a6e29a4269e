package io.tickyard.storage.tables.coverage;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.ImmutableMap;
import io.tickyard.market.AssetClass;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableView;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.StreamSupport;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.iceberg.DataOperations;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotUpdate;
import org.apache.iceberg.Table;
import org.apache.iceberg.exceptions.NotFoundException;
import org.apache.iceberg.util.SnapshotUtil;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps coverage in files that snapshots name in their summaries. It is thus committed with the rows, and goes back with
 * them in a rollback. Every snapshot of this service names one, if there is coverage, so expiry loses nothing.
 */
public final class CoverageFiles {
    static final String PROPERTY = "tickyard.coverage";

    /** The snapshot for which a commit's coverage was worked out. Iceberg puts a commit that loses a race on another. */
    private static final String PARENT = "tickyard.coverage-parent";

    private static final Logger LOG = LoggerFactory.getLogger(CoverageFiles.class);
    private static final int BUFFER = 64 * 1024;
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
                    .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                    .build())
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

    private static final String REACH = "reach";
    private static final String SYMBOLS = "symbols";

    /** By file, which never changes. */
    private static final Cache<String, CoverageEnds> REACHES =
            CacheBuilder.newBuilder().maximumSize(1024).build();

    private CoverageFiles() {}

    public static Optional<String> namedBy(Snapshot snapshot) {
        return Optional.ofNullable(snapshot.summary()).map(summary -> summary.get(PROPERTY));
    }

    /**
     * The snapshots that coverage is read through, latest first; the last one names it. Another program's compaction
     * changes no row, so it is looked through. Its other commits end all coverage, and then there are none.
     */
    public static List<Snapshot> pathFrom(Table table, @Nullable Snapshot latest) {
        List<Snapshot> path = new ArrayList<>();
        for (Snapshot snapshot = latest; snapshot != null; ) {
            path.add(snapshot);
            if (namedBy(snapshot).isPresent()) {
                return isOnItsParent(snapshot) ? path : List.of();
            }
            boolean sameRows = DataOperations.REPLACE.equals(snapshot.operation()) && snapshot.parentId() != null;
            snapshot = sameRows ? table.snapshot(snapshot.parentId()) : null;
        }
        return List.of();
    }

    private static Optional<String> validAt(Table table, @Nullable Snapshot latest) {
        List<Snapshot> path = pathFrom(table, latest);
        return path.isEmpty() ? Optional.empty() : namedBy(path.get(path.size() - 1));
    }

    private static boolean isOnItsParent(Snapshot snapshot) {
        String parent = String.valueOf(snapshot.parentId());
        return parent.equals(snapshot.summary().getOrDefault(PARENT, parent));
    }

    public static Coverage read(Table table) {
        return read(table, table.currentSnapshot());
    }

    public static Coverage read(Table table, @Nullable Snapshot at) {
        if (at == null) {
            return Coverage.NONE;
        }
        Optional<String> current = validAt(table, at);
        Optional<String> latest = current.or(() -> StreamSupport.stream(
                        SnapshotUtil.ancestorsOf(at.snapshotId(), table::snapshot)
                                .spliterator(),
                        false)
                .flatMap(snapshot -> namedBy(snapshot).stream())
                .findFirst());
        Coverage coverage = latest.map(location -> withGuesses(table, location, parse(table, location)))
                .orElse(Coverage.NONE);
        return current.isPresent() ? coverage : coverage.ended();
    }

    /** Stocks whose securities are not recorded were fetched no later than their coverage was first committed. */
    private static Coverage withGuesses(Table table, String location, Coverage coverage) {
        if (!RowKind.of(table).dataset().startsWith(AssetClass.STOCKS.label())) {
            return coverage.map(holding -> holding.of(List.of()));
        }
        long committed = TimeRange.nanos(
                Instant.ofEpochMilli(StreamSupport.stream(table.snapshots().spliterator(), false)
                        .filter(snapshot -> namedBy(snapshot).equals(Optional.of(location)))
                        .mapToLong(Snapshot::timestampMillis)
                        .min()
                        .orElseThrow()));

        return coverage.map(holding -> holding.of(holding.securities().stream()
                .map(security -> security.fetchedBy(committed))
                .toList()));
    }

    private static Coverage parse(Table table, String location) {
        try (InputStream file = table.io().newInputFile(location).newStream();
                JsonParser json = JSON.createParser(new GZIPInputStream(file, BUFFER))) {
            SortedMap<String, Coverage.Holding> symbols = new TreeMap<>();
            UnaryOperator<Coverage.Holding> shared = Coverage.sharing();
            json.nextToken();
            for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
                json.nextToken();
                if (!field.equals(SYMBOLS)) {
                    json.skipChildren();
                    continue;
                }
                for (String symbol = json.nextFieldName(); symbol != null; symbol = json.nextFieldName()) {
                    json.nextToken();
                    symbols.put(symbol, shared.apply(JSON.readValue(json, Coverage.Holding.class)));
                }
            }
            return new Coverage(symbols);
        } catch (NotFoundException e) {
            LOG.warn("The coverage of {} has been removed, so a sync will fetch its rows again", table.name());
            return Coverage.NONE;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** That of the current snapshot. */
    public static CoverageEnds reach(Table table) {
        String location = validAt(table, table.currentSnapshot()).orElse(null);
        if (location == null) {
            return CoverageEnds.NONE;
        }
        CoverageEnds reach = REACHES.getIfPresent(location);
        if (reach == null) {
            reach = parseReach(table, location);
            REACHES.put(location, reach);
        }
        return reach;
    }

    /** It is a file's first field. For a file that lacks it, it is worked out from the symbols. */
    private static CoverageEnds parseReach(Table table, String location) {
        try (InputStream file = table.io().newInputFile(location).newStream();
                JsonParser json = JSON.createParser(new GZIPInputStream(file, BUFFER))) {
            json.nextToken();
            if (REACH.equals(json.nextFieldName())) {
                json.nextToken();
                return JSON.readValue(json, CoverageEnds.class);
            }
        } catch (NotFoundException e) {
            return CoverageEnds.NONE;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return CoverageEnds.of(parse(table, location), RowKind.of(table), Long.MIN_VALUE);
    }

    /** Has a commit keep the table's coverage as it is. */
    public static void carry(Table table, SnapshotUpdate<?> commit) {
        validAt(table, table.currentSnapshot()).ifPresent(location -> name(table, location, commit));
    }

    /**
     * Has a commit set the table's coverage.
     *
     * @param universeUntil see {@link CoverageEnds}
     */
    public static void write(Table table, Coverage coverage, long universeUntil, SnapshotUpdate<?> commit)
            throws IOException {
        if (coverage.symbols().isEmpty()) {
            return;
        }
        String location = table.location() + "/metadata/coverage-" + UUID.randomUUID() + ".json.gz";
        try (OutputStream file = table.io().newOutputFile(location).create();
                OutputStream out = new GZIPOutputStream(file, BUFFER)) {
            JSON.writer()
                    .without(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                    .writeValue(
                            out,
                            ImmutableMap.of(
                                    REACH,
                                    CoverageEnds.of(coverage, RowKind.of(table), universeUntil),
                                    SYMBOLS,
                                    coverage.symbols()));
        }
        name(table, location, commit);
    }

    private static void name(Table table, String location, SnapshotUpdate<?> commit) {
        commit.set(PROPERTY, location);
        commit.set(PARENT, String.valueOf(TableView.idOf(table.currentSnapshot())));
    }
}
