package io.tickyard.upkeep;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Dataset;
import io.tickyard.market.Ranges;
import io.tickyard.storage.results.SymbolReport;
import io.tickyard.storage.tables.Receipts;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.TableView;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.CoverageFiles;
import io.tickyard.storage.tables.maintenance.Maintenance;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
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
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The routes that describe and drop tables. */
@RestController
@RequestMapping("/tables")
@Tag(name = "Tables", description = "Iceberg tables, which jobs write through output.table")
class TablesController {
    private final TableCatalog catalog;
    private final Maintenance maintenance;

    record TableList(List<TableView> tables) {}

    record SnapshotList(List<TableSnapshot> snapshots) {}

    record TableSnapshot(
            @Schema(description = TableView.SNAPSHOT_ID) String snapshotId,
            @Nullable String parentId,
            Instant committedAt,
            String operation,
            boolean current,

            @Schema(description = "The id of the job or stream that made it") @Nullable
            String writer,

            long addedRows,
            long removedRows,
            long rows) {}

    record TableCoverage(String table, @Nullable String snapshotId, List<SymbolCoverage> symbols) {}

    record SymbolCoverage(
            @Schema(description = "* stands for the corporate actions of all symbols")
            String symbol,

            @Schema(description = "Where the table has each of Alpaca's rows once")
            List<CoveredRange> ranges,

            @Schema(description = "Where it has rows that the next sync fetches again")
            List<CoveredRange> unsettled,

            @Schema(description = "Whether Alpaca had no row in any of these ranges")
            boolean empty,

            @Schema(description = "Stocks: the securities whose rows these are. A ticker that was reused has several")
            List<CoveredSecurity> securities) {}

    record CoveredSecurity(
            @Schema(description = "The asof under which these ranges are fetched again")
            String asof,

            List<CoveredRange> ranges) {}

    @Schema(description = "Both ends are included")
    record CoveredRange(String start, String end) {}

    TablesController(TableCatalog catalog, Maintenance maintenance) {
        this.catalog = catalog;
        this.maintenance = maintenance;
    }

    @GetMapping
    @Operation(summary = "List the tables")
    TableList listTables() {
        List<TableView> tables = new ArrayList<>();
        for (TableName name : catalog.names()) {
            try {
                catalog.find(name).ifPresent(table -> tables.add(TableView.of(name, table)));
            } catch (TickyardException e) {
                tables.add(TableView.unreadable(name, e.reason()));
            }
        }
        return new TableList(tables);
    }

    @GetMapping("/{name}")
    @Operation(summary = "Describe a table")
    TableView getTable(@PathVariable String name) {
        TableName table = TableName.parse("table", name);
        return TableView.of(table, catalog.get(table));
    }

    @DeleteMapping("/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Drop a table, and remove its files")
    void dropTable(@PathVariable String name) throws InterruptedException {
        maintenance.drop(TableName.parse("table", name));
    }

    @GetMapping("/{name}/snapshots")
    @Operation(summary = "List a table's snapshots, newest first")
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

    @GetMapping("/{name}/coverage")
    @Operation(summary = "See which ranges of which symbols a table holds")
    TableCoverage getCoverage(
            @PathVariable String name,
            @Parameter(description = "Only this symbol") @RequestParam(defaultValue = "") String symbol) {
        TableName parsed = TableName.parse("table", name);
        Table table = catalog.get(parsed);
        Dataset times = Dataset.ofLabel(RowKind.of(table).dataset()).orElse(Dataset.STOCKS_BARS);
        SortedMap<String, Coverage.Holding> held = CoverageFiles.read(table).symbols();
        String only = SymbolReport.spellingOf(symbol, held.keySet());
        return new TableCoverage(
                parsed.text(),
                TableView.idOf(table.currentSnapshot()),
                held.entrySet().stream()
                        .filter(entry -> !entry.getValue().held().isEmpty())
                        .filter(entry -> symbol.isBlank() || entry.getKey().equals(only))
                        .map(entry -> new SymbolCoverage(
                                entry.getKey(),
                                texts(entry.getValue().complete(), times),
                                texts(entry.getValue().unsettled(), times),
                                entry.getValue().empty(),
                                entry.getValue().securities().stream()
                                        .map(security ->
                                                new CoveredSecurity(security.asof(), texts(security.ranges(), times)))
                                        .toList()))
                        .toList());
    }

    private static List<CoveredRange> texts(Ranges ranges, Dataset times) {
        return ranges.list().stream()
                .map(range -> new CoveredRange(times.timeText(range.start()), times.timeText(range.end())))
                .toList();
    }
}
