package io.tickyard.storage.tables;

import io.tickyard.storage.tables.coverage.CoverageFiles;
import io.tickyard.storage.warehouse.WarehouseIO;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.io.FilenameUtils;
import org.apache.iceberg.ContentFile;
import org.apache.iceberg.ManifestContent;
import org.apache.iceberg.ManifestFile;
import org.apache.iceberg.ManifestFiles;
import org.apache.iceberg.ReachableFileUtil;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.CloseableIterable;

/** The files that a table's snapshots need. */
public final class TableFiles {
    private TableFiles() {}

    /** The locations of all that these snapshots are made of. */
    public static Set<String> of(Table table, Iterable<Snapshot> snapshots) throws IOException {
        Set<String> files = new HashSet<>();
        for (Snapshot snapshot : snapshots) {
            files.add(snapshot.manifestListLocation());
            CoverageFiles.namedBy(snapshot).ifPresent(files::add);
            for (ManifestFile manifest : snapshot.allManifests(table.io())) {
                if (files.add(manifest.path())) {
                    try (CloseableIterable<? extends ContentFile<?>> entries =
                            manifest.content() == ManifestContent.DATA
                                    ? ManifestFiles.read(manifest, table.io(), table.specs())
                                    : ManifestFiles.readDeleteManifest(manifest, table.io(), table.specs())) {
                        entries.forEach(file -> files.add(file.location()));
                    }
                }
            }
        }
        files.remove(null);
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
