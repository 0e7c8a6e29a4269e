package io.tickyard.storage.tables.files;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Streams;
import io.tickyard.storage.tables.coverage.CoverageFiles;
import io.tickyard.storage.warehouse.WarehouseIO;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.io.FilenameUtils;
import org.apache.iceberg.ContentFile;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.ManifestContent;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.ManifestFiles;
import org.apache.iceberg.ManifestReader;
import org.apache.iceberg.ReachableFileUtil;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;

/** The files that a table's snapshots need. */
public final class TableFiles {
    private static final int MOST_KEPT_LOCATIONS = 50_000;

    /** By manifest. Each expiry and each search for orphans goes through all of a table's, and they never change. */
    private static final Cache<String, List<String>> LISTED = CacheBuilder.newBuilder()
            .maximumWeight(MOST_KEPT_LOCATIONS)
            .weigher((String manifest, List<String> files) -> 1 + files.size())
            .build();

    private TableFiles() {}

    /** The locations of all that these snapshots are made of. */
    public static Set<String> of(Table table, Iterable<Snapshot> snapshots) throws IOException {
        Set<String> files = new HashSet<>();
        for (Snapshot snapshot : snapshots) {
            files.add(snapshot.manifestListLocation());
            CoverageFiles.namedBy(snapshot).ifPresent(files::add);
            for (ManifestFile manifest : snapshot.allManifests(table.io())) {
                if (files.add(manifest.path())) {
                    files.addAll(listedIn(manifest, table));
                }
            }
        }
        files.remove(null);
        return files;
    }

    private static List<String> listedIn(ManifestFile manifest, Table table) throws IOException {
        List<String> files = LISTED.getIfPresent(manifest.path());
        if (files == null) {
            try (ManifestReader<? extends ContentFile<?>> entries = manifest.content() == ManifestContent.DATA
                    ? ManifestFiles.read(manifest, table.io(), table.specs())
                    : ManifestFiles.readDeleteManifest(manifest, table.io(), table.specs())) {
                files = Streams.stream(entries.select(List.of(DataFile.FILE_PATH.name())))
                        .map(ContentFile::location)
                        .toList();
            }
            LISTED.put(manifest.path(), files);
        }
        return files;
    }

    /** Tells whether the table needs a file. It goes by names alone, since programs spell one folder in several ways. */
    public static Predicate<String> neededBy(Table table) throws IOException {
        Set<String> files = of(table, table.snapshots());
        files.addAll(ReachableFileUtil.metadataFileLocations(table, false));
        files.addAll(ReachableFileUtil.statisticsFilesLocations(table));
        Set<String> names = files.stream().map(FilenameUtils::getName).collect(Collectors.toSet());
        return location -> names.contains(FilenameUtils.getName(location));
    }

    /** Whether an Iceberg writer can have left this file in the table's folder. */
    public static boolean isIcebergs(Table table, String location) {
        return (WarehouseIO.isWithin(location, table.location() + "/data")
                        || WarehouseIO.isWithin(location, table.location() + "/metadata"))
                && location.matches(".*\\.(parquet|avro|orc|puffin|stats|metadata\\.json|json\\.gz)(\\.crc)?");
    }
}
