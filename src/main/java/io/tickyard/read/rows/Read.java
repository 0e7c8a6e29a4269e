package io.tickyard.read.rows;

import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Choices;
import io.tickyard.market.Column;
import io.tickyard.market.Dataset;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.RecordKind;
import io.tickyard.market.RelativeTimes;
import io.tickyard.market.Shape;
import io.tickyard.market.Symbols;
import io.tickyard.market.TextLists;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.series.SeriesKind;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.files.SortedFiles;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.iceberg.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The one description of a read: which rows, which folds and which columns.
 *
 * @param symbols empty for all
 * @param range an open end is that of all time
 * @param asof the date whose names the symbols are, as it was typed; blank for rows that go by their stored symbols
 * @param columns as the table spells them
 * @param warnings what there is to say of the way in which it was typed
 */
public record Read(
        List<String> symbols,
        TimeRange range,
        String asof,
        Folds folds,
        List<String> columns,
        long limit,
        List<Warning> warnings) {
    static final TimeRange ALWAYS = new TimeRange(Long.MIN_VALUE, Long.MAX_VALUE);

    /** All columns of a table's rows. Symbols and times are as they were typed; null for all. */
    public static Read of(
            OpenSnapshot table,
            @Nullable List<String> typedSymbols,
            @Nullable String start,
            @Nullable String end,
            Folds folds,
            Instant now) {
        RowKind kind = RowKind.of(table.table());
        // A stream's other tables have the symbols and the days of its trades.
        Optional<Dataset> dataset = Dataset.ofLabel(kind.dataset())
                .or(() -> kind.market().map(market -> Dataset.of(market, RecordKind.TRADES)));
        Schema schema = table.schema();
        String typed = TextLists.joined(typedSymbols);
        List<String> symbols =
                dataset.map(known -> Symbols.parse(known, typed)).orElseGet(() -> Symbols.spellings(typed));
        if (symbols.isEmpty() && typedSymbols != null) {
            throw TickyardException.invalid("symbols is empty: name at least one, or leave it out to read all");
        }
        TimeRange range = RelativeTimes.openRange(
                folds.bound("start", start, now),
                folds.bound("end", end, now),
                dataset.map(known -> known.shape() == Shape.SERIES
                                ? SeriesKind.of(kind.values()).days().zone()
                                : known.zone())
                        .orElse(ZoneOffset.UTC),
                dataset.map(known -> known.assetClass().zone()).orElse(ZoneOffset.UTC),
                now);
        List<String> keys = SortedFiles.keys(schema);
        boolean named = dataset.map(known -> !known.kind().naming().isEmpty()).orElse(keys.contains("symbol"));
        if (!symbols.isEmpty() && !named) {
            throw lacks(table, "symbols", "a text column called symbol");
        }
        if (!range.equals(ALWAYS) && !keys.contains("time") && !TableRead.holdsEvents(table)) {
            throw lacks(table, "start and end", "a column called time, of timestamps with a zone");
        }
        return new Read(
                symbols,
                range,
                "",
                folds,
                folds.columns(table.columns()),
                Long.MAX_VALUE,
                Dataset.ofLabel(kind.dataset())
                        .map(known -> Warning.ofSpelling(known.symbolClass(), typed))
                        .orElse(List.of()));
    }

    /**
     * All columns of what Alpaca has for a query.
     *
     * @param open whether no end was named, so that it takes whatever is there by then
     */
    public static Read of(Query query, boolean open, Folds folds, @Nullable List<String> typedSymbols) {
        return new Read(
                query.symbols(),
                open ? new TimeRange(query.range().start(), Long.MAX_VALUE) : query.range(),
                query.asof().orElse(""),
                folds,
                query.dataset().columns().stream().map(Column::name).toList(),
                Long.MAX_VALUE,
                Warning.ofSpelling(query.dataset().symbolClass(), TextLists.joined(typedSymbols)));
    }

    /** The same with only the columns and so many rows as were typed; null for all. Stocks also have {@code security_id}. */
    public Read giving(@Nullable List<String> typed, @Nullable Long most, boolean ofStocks) {
        List<String> all = ofStocks
                ? Stream.concat(columns.stream(), Stream.of(SymbolSources.ID.name()))
                        .toList()
                : columns;
        List<String> chosen = Stream.ofNullable(typed)
                .flatMap(List::stream)
                .filter(Objects::nonNull)
                .flatMap(name -> all.contains(name) ? Stream.of(name) : TextLists.split(name).stream())
                .map(name -> all.contains(name) ? name : Choices.parse("columns", name, all))
                .distinct()
                .toList();
        if (most != null && most < 0) {
            throw TickyardException.invalid("limit", most, "use 0 or more, or leave it out to read all");
        }
        return new Read(
                symbols,
                range,
                asof,
                folds,
                chosen.isEmpty() ? columns : chosen,
                Objects.requireNonNullElse(most, Long.MAX_VALUE),
                warnings);
    }

    public Read asOf(@Nullable String typed) {
        return new Read(symbols, range, Objects.requireNonNullElse(typed, ""), folds, columns, limit, warnings);
    }

    private static TickyardException lacks(OpenSnapshot table, String fields, String column) {
        return TickyardException.invalid(fields + ": table " + table.name() + " lacks " + column
                + ". Read all of it, or choose rows with POST /jobs/query.");
    }

    /** The same of other symbols, which are as the table spells them. */
    Read of(List<String> others) {
        return new Read(others, range, asof, folds, columns, limit, warnings);
    }

    boolean hasIds() {
        return columns.contains(SymbolSources.ID.name());
    }

    /** A row without a time lies in no range. */
    public Ranges times() {
        return range.equals(ALWAYS)
                ? Ranges.ALL
                : Ranges.of(new TimeRange(Math.max(range.start(), Long.MIN_VALUE + 1), range.end()));
    }
}
