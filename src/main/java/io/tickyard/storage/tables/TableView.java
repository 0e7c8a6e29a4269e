package io.tickyard.storage.tables;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tickyard.storage.results.OutputRequest.Buckets;
import io.tickyard.storage.tables.coverage.Freshness;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.HasTableOperations;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.Table;
import org.apache.iceberg.util.PropertyUtil;
import org.jspecify.annotations.Nullable;

/**
 * A table as callers see it.
 *
 * @param error in a list, why this table cannot be read; it then has only its name
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record TableView(
        String name,

        @Nullable Map<String, String> metadata,

        @Nullable Long rows,
        @Nullable Long bytes,
        @Nullable Long files,

        @Nullable String snapshotId,

        @Nullable Instant updatedAt,
        @Nullable List<TableColumn> columns,
        @Nullable List<String> partitionBy,
        @Nullable Buckets bucketBy,
        @Nullable List<String> sortBy,
        @Nullable String location,

        @Nullable String metadataLocation,

        @Nullable Freshness freshness,
        @Nullable UpkeepView upkeep,

        @Nullable String error,

        Map<String, String> links) {

    public record TableColumn(String name, String type) {}

    public static TableView of(TableName name, Table table, Instant now) {
        Snapshot current = table.currentSnapshot();
        Map<String, String> summary = current == null ? Map.of() : current.summary();
        TableLayout layout = TableLayout.of(table);
        var metadata = ((HasTableOperations) table).operations().current();
        Map<String, String> links = new LinkedHashMap<>(Map.of("self", path(name.text())));
        List.of("rows", "snapshots", "coverage", "maintenance")
                .forEach(route -> links.put(route, path(name + "/" + route)));
        return new TableView(
                name.text(),
                RowKind.of(table).values(),
                PropertyUtil.propertyAsLong(summary, SnapshotSummary.TOTAL_RECORDS_PROP, 0),
                PropertyUtil.propertyAsLong(summary, SnapshotSummary.TOTAL_FILE_SIZE_PROP, 0),
                PropertyUtil.propertyAsLong(summary, SnapshotSummary.TOTAL_DATA_FILES_PROP, 0),
                idOf(current),
                Instant.ofEpochMilli(metadata.lastUpdatedMillis()),
                table.schema().columns().stream()
                        .map(column -> new TableColumn(column.name(), TableColumns.sqlName(column.type())))
                        .toList(),
                layout.partitionBy(),
                layout.bucketBy(),
                layout.sortBy(),
                table.location(),
                metadata.metadataFileLocation(),
                Freshness.of(table, now).orElse(null),
                UpkeepView.of(UpkeepPolicy.of(table)),
                null,
                links);
    }

    public static TableView unreadable(TableName name, String error) {
        return new TableView(
                name.text(),
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                null,
                error,
                Map.of("self", path(name.text())));
    }

    public static @Nullable String idOf(@Nullable Snapshot snapshot) {
        return snapshot == null ? null : String.valueOf(snapshot.snapshotId());
    }

    public static String path(String name) {
        return "/tables/" + name;
    }
}
