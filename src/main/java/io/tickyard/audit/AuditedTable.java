package io.tickyard.audit;

import io.tickyard.audit.rules.AuditScope;
import io.tickyard.audit.rules.AuditedRows;
import io.tickyard.audit.rules.ClaimedRanges;
import io.tickyard.audit.rules.Finding;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.screen.BarPrices;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Query;
import io.tickyard.market.QueryParser;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.market.Symbols;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Timeframe;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.series.SeriesKind;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.sorting.KeyColumns;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.CoverageFiles;
import io.tickyard.storage.tables.files.SortedFiles;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.iceberg.DataOperations;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.SnapshotSummary;
import org.apache.iceberg.Table;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.Types;
import org.jspecify.annotations.Nullable;

/**
 * One state of a table, understood as an audit needs it.
 *
 * @param origin what its rows are at Alpaca, without symbols; null unless they are from the one that this service reads
 */
record AuditedTable(
        OpenSnapshot table, AuditedRows subject, @Nullable Query origin) {
    private static final Set<Type.TypeID> NUMBERS =
            Set.of(Type.TypeID.INTEGER, Type.TypeID.LONG, Type.TypeID.FLOAT, Type.TypeID.DOUBLE, Type.TypeID.DECIMAL);

    /** Fails unless the table has bars or trades. It reads no row, so it cannot tell the width of bars that do not say. */
    static AuditedTable of(OpenSnapshot table, AuditRequest request, String source, Instant now) {
        RowKind kind = RowKind.of(table.table());
        boolean bars = hasNumbers(table, BarPrices.COLUMNS);
        Optional<Dataset> dataset = Dataset.ofLabel(kind.dataset());
        boolean fits = dataset.map(known -> known.kind() == RecordKind.BARS || known.kind() == RecordKind.TRADES)
                .orElse(true);
        if (!fits
                || !(bars || hasNumbers(table, List.of("price")))
                || !SortedFiles.keys(schema(table)).containsAll(List.of("symbol", "time"))) {
            throw TickyardException.invalid(
                    "table",
                    table.name(),
                    "an audit takes bars or trades: a text called symbol, timestamps with a zone called time, and numbers called open, high, low and close, or price"
                            + (fits
                                    ? ". An import with a kind makes such a table"
                                    : ". This one holds " + kind.dataset()));
        }
        AssetClass market = dataset.map(Dataset::assetClass).or(request::market).orElse(AssetClass.STOCKS);
        if (request.market().filter(asked -> asked != market).isPresent()) {
            throw TickyardException.invalid(
                    "assetClass",
                    String.valueOf(request.assetClass()),
                    "the table holds " + kind.dataset() + "; remove it");
        }
        Map<String, String> said = kind.values();
        TradingDays days = new TradingDays(
                MarketCalendar.RULES, market, said.getOrDefault("feed", ""), bars ? width(said.get("timeframe")) : 0);
        return new AuditedTable(
                table,
                new AuditedRows(bars, days, said.getOrDefault("adjustment", "")),
                dataset.filter(known -> kind.source().equals(source))
                        .flatMap(known -> origin(known, said, now))
                        .orElse(null));
    }

    private static long width(@Nullable String timeframe) {
        try {
            return timeframe == null ? 0 : Timeframe.parse(timeframe).minutes() * TimeRange.MINUTE;
        } catch (TickyardException e) {
            return 0;
        }
    }

    /** Empty where a stream has a feed that history lacks. */
    private static Optional<Query> origin(Dataset dataset, Map<String, String> said, Instant now) {
        Map<String, String> fields = new HashMap<>(said);
        fields.putAll(Map.of("start", "2016-01-01", "end", "2016-01-01"));
        try {
            return Optional.of(QueryParser.parseWithoutSymbols(dataset, fields::get, now));
        } catch (TickyardException e) {
            return Optional.empty();
        }
    }

    private static Schema schema(OpenSnapshot table) {
        return table.schema();
    }

    private static boolean hasNumbers(OpenSnapshot table, List<String> names) {
        return names.stream()
                .map(schema(table).asStruct()::field)
                .allMatch(
                        field -> field != null && NUMBERS.contains(field.type().typeId()));
    }

    /** The same, with what its first rows show where neither it nor the request says. */
    AuditedTable sampled(AuditRequest request) throws IOException {
        boolean lacksMarket = RowKind.of(table.table()).records().isEmpty()
                && request.market().isEmpty();
        boolean lacksWidth = subject.bars() && subject.days().width() == 0;
        if (!lacksMarket && !lacksWidth) {
            return this;
        }
        try (Batches rows = new SeriesRead(table.pinned(), Selection.ALL, List.of("symbol", "time")).open()) {
            Batch first = rows.next();
            if (first == null) {
                return this;
            }
            KeyColumns keys = new KeyColumns(first);
            boolean pairs = String.valueOf(keys.symbol(0)).matches(".{2,}/.{3,}");
            TradingDays days = new TradingDays(
                    MarketCalendar.RULES,
                    lacksMarket && pairs ? AssetClass.CRYPTO : subject.days().market(),
                    "",
                    lacksWidth
                            ? SeriesKind.widthOf(first).nanos()
                            : subject.days().width());
            return new AuditedTable(table, new AuditedRows(subject.bars(), days, subject.adjustment()), origin);
        }
    }

    AuditedTable by(MarketCalendar calendar) {
        return new AuditedTable(table, subject.by(calendar), origin);
    }

    SeriesRead read(AuditScope scope) throws IOException {
        Types.StructType columns = schema(table).asStruct();
        return SeriesRead.amended(
                table,
                scope.selection(),
                subject.columns().stream()
                        .filter(name -> columns.field(name) != null
                                && columns.field(name).type().isPrimitiveType())
                        .toList());
    }

    ZoneId zone() {
        return subject.days().market().zone();
    }

    List<String> symbols(AuditRequest request) {
        String typed = request.typedSymbols();
        return Dataset.ofLabel(RowKind.of(table.table()).dataset())
                .map(known -> Symbols.parse(known, typed))
                .orElseGet(() -> Symbols.spellings(typed));
    }

    /** @param known what earlier audits have found */
    AuditScope scope(AuditRequest request, List<Finding> known, Instant now) {
        Ranges range = Ranges.of(request.range(zone(), now));
        List<String> symbols = symbols(request);
        AuditScope asked = symbols.isEmpty()
                ? new AuditScope(Map.of(), range)
                : new AuditScope(Map.of(), range).only(Set.copyOf(symbols));
        if (!request.isOfLatest()) {
            return asked;
        }
        Map<String, Ranges> brought = latestFetch();
        known.stream()
                .filter(finding -> finding.mayComeLate() && finding.isUnsettled())
                .forEach(finding -> brought.merge(
                        finding.symbol(), Ranges.of(subject.days().wholeDays(finding.times())), Ranges::plus));
        brought.replaceAll((symbol, ranges) -> ranges.within(asked.of(symbol)));
        brought.values().removeIf(Ranges::isEmpty);
        return new AuditScope(brought, Ranges.NONE);
    }

    /** What the table holds that was not settled before the last commit that changed rows, or is now on a new price basis. */
    private Map<String, Ranges> latestFetch() {
        Table stored = table.table();
        Snapshot commit = table.snapshot().orElse(null);
        while (commit != null && DataOperations.REPLACE.equals(commit.operation())) {
            commit = parent(commit);
        }
        Coverage before =
                commit == null || keptNoFile(commit) ? Coverage.NONE : CoverageFiles.read(stored, parent(commit));
        Map<String, Ranges> brought = table.coverage().held();
        brought.replaceAll((symbol, held) -> Objects.equals(
                        before.of(symbol).basis(), table.coverage().of(symbol).basis())
                ? held.minus(before.of(symbol).complete())
                : held);
        return brought;
    }

    private static boolean keptNoFile(Snapshot commit) {
        return Objects.equals(
                commit.summary().get(SnapshotSummary.ADDED_FILES_PROP),
                commit.summary().get(SnapshotSummary.TOTAL_DATA_FILES_PROP));
    }

    private @Nullable Snapshot parent(Snapshot snapshot) {
        return snapshot.parentId() == null ? null : table.table().snapshot(snapshot.parentId());
    }

    /** Of the symbols in a scope. Equal claims are one object, since there can be a million. */
    Map<String, ClaimedRanges> claims(AuditScope scope) {
        IdentityHashMap<Coverage.Holding, ClaimedRanges> shared = new IdentityHashMap<>();
        Map<String, ClaimedRanges> claims = new HashMap<>();
        table.coverage().symbols().forEach((symbol, holding) -> {
            if (!scope.of(symbol).isEmpty()) {
                claims.put(
                        symbol,
                        shared.computeIfAbsent(holding, first -> ClaimedRanges.of(first, subject.isOfStocks())));
            }
        });
        return claims;
    }

    ClaimedRanges claim(String symbol) {
        return ClaimedRanges.of(table.coverage().of(symbol), subject.isOfStocks());
    }

    /** Its rows at Alpaca, which a repair needs. */
    Query requireOrigin() {
        if (origin == null) {
            throw TickyardException.invalid(
                    "repair: the rows of table " + table.name()
                            + " are not from the Alpaca that this service reads, so they cannot be fetched again. Remove repair.");
        }
        return origin;
    }
}
