package io.tickyard.storage.series;

import com.google.common.collect.Maps;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableName;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.commons.lang3.StringUtils;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.DataOperations;
import org.apache.iceberg.Snapshot;
import org.apache.iceberg.Table;

/**
 * Finds the amendments of a table's wanted rows, from metadata alone. A stream keeps them beside the table, under names
 * and datasets that end in {@code cancels}, {@code corrections} and {@code updated_bars}.
 */
record AmendmentTables(OpenSnapshot table, Selection wanted) {
    private static final Ranges DATED = Ranges.of(new TimeRange(0, 75_000 * TimeRange.DAY));
    private static final List<String> TEXTS = List.of("exchange", "update", "action");

    /** By the end of a dataset's name, the columns that amending reads. An import may have left some out. */
    private static final Map<String, String> USED = Map.of(
            "trades", String.join(" ", TradeAmendments.NEEDS),
            "cancels", "exchange id price size action",
            "corrections",
                    "exchange original_id original_price original_size corrected_id corrected_price corrected_size",
            "bars", "trade_count",
            "updated_bars", "trade_count received_at",
            "daily_bars", "trade_count received_at");

    /** @param names of the columns that are read */
    Amendments find(List<String> names) throws IOException {
        String name = table.name().text();
        return switch (label(table)) {
            case "trades" -> ofTrades(name, names);
            case "bars" ->
                name.endsWith("_bars") ? ofBars(StringUtils.substringBeforeLast(name, "_")) : Amendments.NONE;
            case "updated_bars", "daily_bars" -> BarVersions.ofTheirOwn();
            default -> Amendments.NONE;
        };
    }

    /** Such as {@code trades}; empty unless the table has the columns that go with it. */
    private static String label(OpenSnapshot of) {
        RowKind kind = RowKind.of(of.table());
        String label = StringUtils.substringAfter(kind.dataset(), "_");
        if (kind.market().isEmpty() || !USED.containsKey(label)) {
            return "";
        }
        List<ColumnSpec> columns = of.columns();
        List<String> usable = ColumnSpec.names(columns.stream()
                .filter(column -> TEXTS.contains(column.name())
                        ? column.type() == ValueType.TEXT
                        : column.type().isNumber() || column.type().isTime())
                .toList());
        return SeriesKey.among(columns).containsAll(List.of("symbol", "time"))
                        && usable.containsAll(List.of(USED.get(label).split(" ", -1)))
                ? label
                : "";
    }

    private Amendments ofBars(String stream) throws IOException {
        return beside(stream, "updated_bars", wanted)
                .<Amendments>map(updated -> BarVersions.of(updated, table.coverage()))
                .orElse(Amendments.NONE);
    }

    /** A trade can be amended at any time of its day. */
    private Amendments ofTrades(String stream, List<String> names) throws IOException {
        TradingDays days = SeriesKind.of(RowKind.of(table.table()).values()).days();
        Ranges times = new Ranges(wanted.times().within(DATED).list().stream()
                .map(days::wholeDays)
                .toList());
        Selection wholeDays = wanted.symbols()
                .map(symbols -> Selection.of(Maps.toMap(symbols, symbol -> times)))
                .orElse(Selection.during(times));
        List<AmendmentRuns> messages = Stream.concat(
                        beside(stream, "corrections", wholeDays).stream(),
                        beside(stream, "cancels", wholeDays).stream())
                .toList();
        if (messages.isEmpty()) {
            return Amendments.NONE;
        }
        List<String> columns = Stream.concat(names.stream(), TradeAmendments.NEEDS.stream())
                .distinct()
                .toList();
        SeriesRead trades = new SeriesRead(table.pinned(), wholeDays, columns, file -> true, Amendments.NONE, true);
        return new TradeAmendments(messages, AmendmentRuns.of(trades, ""), days, wanted);
    }

    /** Empty unless there is such a table, of the same feed, and it may have such rows. */
    private Optional<AmendmentRuns> beside(String stream, String ending, Selection rows) throws IOException {
        OpenSnapshot other = TableName.of(stream + "_" + ending)
                .flatMap(table::beside)
                .filter(found -> label(found).equals(ending)
                        && RowKind.of(found.table()).isBeside(RowKind.of(table.table()), ending))
                .orElse(null);
        if (other == null) {
            return Optional.empty();
        }
        // The first commit that came too late may be all that is left of the state before it.
        Snapshot late = supersededAt()
                .flatMap(time -> first(other.table(), snapshot -> snapshot.timestampMillis() >= time))
                .orElse(null);
        OpenSnapshot state = late == null ? other : other.at(late.snapshotId()).orElse(other);
        Predicate<DataFile> among = file -> late == null
                || !DataOperations.APPEND.equals(late.operation())
                || file.dataSequenceNumber() < late.sequenceNumber();
        List<String> columns = ColumnSpec.names(state.columns());
        SeriesRead read = new SeriesRead(state.pinned(), rows, columns, among, Amendments.NONE, true);
        String identity =
                other.table().uuid() + " " + (late == null ? other.pinned().snapshotId() : late.parentId());
        return Optional.of(AmendmentRuns.of(read, identity))
                .filter(found -> !found.runs().isEmpty());
    }

    /** A past snapshot has the amendments that came before the next one did. */
    private Optional<Long> supersededAt() {
        return table.snapshot()
                .filter(own -> !own.equals(table.table().currentSnapshot()))
                .flatMap(own -> first(table.table(), snapshot -> snapshot.sequenceNumber() > own.sequenceNumber()))
                .map(Snapshot::timestampMillis);
    }

    private static Optional<Snapshot> first(Table of, Predicate<Snapshot> among) {
        return StreamSupport.stream(of.snapshots().spliterator(), false)
                .filter(among)
                .min(Comparator.comparingLong(Snapshot::sequenceNumber));
    }
}
