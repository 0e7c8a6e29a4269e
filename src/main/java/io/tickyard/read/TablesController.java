package io.tickyard.read;

import io.tickyard.engine.maintenance.TableUpkeep;
import io.tickyard.errors.TickyardException;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.TableView;
import io.tickyard.storage.tables.UpkeepPolicy;
import io.tickyard.storage.tables.UpkeepView;
import io.tickyard.storage.tables.commits.Receipts;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.StreamSupport;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.Table;
import org.apache.iceberg.util.PropertyUtil;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The routes that describe tables, set their upkeep and drop them. */
@RestController
@RequestMapping("/tables")
class TablesController {
    private final TableCatalog catalog;
    private final TableUpkeep upkeep;
    private final Clock clock;

    record TableList(List<TableView> tables) {}

    record SnapshotList(List<TableSnapshot> snapshots) {}

    record TableSnapshot(
            String snapshotId,
            @Nullable String parentId,
            Instant committedAt,
            String operation,
            boolean current,

            @Nullable String writer,

            long addedRows,
            long removedRows,
            long rows) {}

    TablesController(TableCatalog catalog, TableUpkeep upkeep, Clock clock) {
        this.catalog = catalog;
        this.upkeep = upkeep;
        this.clock = clock;
    }

    @GetMapping
    TableList listTables() {
        List<TableView> tables = new ArrayList<>();
        for (TableName name : catalog.names()) {
            try {
                catalog.find(name).ifPresent(table -> tables.add(TableView.of(name, table, clock.instant())));
            } catch (TickyardException e) {
                tables.add(TableView.unreadable(name, e.reason()));
            }
        }
        return new TableList(tables);
    }

    @GetMapping("/{name}")
    TableView getTable(@PathVariable String name) {
        TableName table = TableName.parse("table", name);
        return TableView.of(table, catalog.get(table), clock.instant());
    }

    @PutMapping("/{name}/upkeep")
    UpkeepView setUpkeep(@PathVariable String name, @RequestBody UpkeepView body) throws InterruptedException {
        UpkeepPolicy policy = body.toPolicy();
        upkeep.setPolicy(TableName.parse("table", name), policy);
        return UpkeepView.of(policy);
    }

    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void dropTable(@PathVariable String name) throws InterruptedException {
        upkeep.drop(TableName.parse("table", name));
    }

    @GetMapping("/{name}/snapshots")
    SnapshotList listSnapshots(@PathVariable String name) {
        Table table = catalog.get(TableName.parse("table", name));
        return new SnapshotList(StreamSupport.stream(table.snapshots().spliterator(), false)
                .sorted(Comparator.comparingLong(Snapshot::sequenceNumber).reversed())
                .map(snapshot -> new TableSnapshot(
                        String.valueOf(snapshot.snapshotId()),
                        Objects.toString(snapshot.parentId(), null),
                        Instant.ofEpochMilli(snapshot.timestampMillis()),
                        snapshot.operation(),
                        snapshot.equals(table.currentSnapshot()),
                        Receipts.writer(snapshot).orElse(null),
                        PropertyUtil.propertyAsLong(snapshot.summary(), SnapshotSummary.ADDED_RECORDS_PROP, 0),
                        PropertyUtil.propertyAsLong(snapshot.summary(), SnapshotSummary.DELETED_RECORDS_PROP, 0),
                        PropertyUtil.propertyAsLong(snapshot.summary(), SnapshotSummary.TOTAL_RECORDS_PROP, 0)))
                .toList());
    }
}
