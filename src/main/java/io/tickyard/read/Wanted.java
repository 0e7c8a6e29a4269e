package io.tickyard.read;

import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Choices;
import io.tickyard.market.Dataset;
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
import io.tickyard.storage.tables.TableColumns;
import io.tickyard.storage.tables.files.SortedFiles;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.iceberg.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The rows and columns that a request means.
 *
 * @param symbols empty for all
 * @param range an open end is that of all time
 * @param columns as the table spells them
 */
record Wanted(List<String> symbols, TimeRange range, List<String> columns, long limit) {
    static final TimeRange ALWAYS = new TimeRange(Long.MIN_VALUE, Long.MAX_VALUE);

    private static final Pattern LOST_PLUS =
            Pattern.compile("(?<=\\d:\\d\\d|\\.\\d{1,9}) (?=\\d\\d:?\\d\\d$)|^ (?=\\d+ ?[a-zA-Z]+$)");

    static Wanted of(RowsRequest request, OpenSnapshot table, Reshape reshape, Instant now) {
        RowKind kind = RowKind.of(table.table());
        // A stream's other tables have the symbols and the days of its trades.
        Optional<Dataset> dataset = Dataset.ofLabel(kind.dataset())
                .or(() -> kind.market().map(market -> Dataset.of(market, RecordKind.TRADES)));
        Schema schema = table.schema();
        String typed = joined(request.symbols());
        List<String> symbols =
                dataset.map(known -> Symbols.parse(known, typed)).orElseGet(() -> Symbols.spellings(typed));
        if (symbols.isEmpty() && request.symbols() != null) {
            throw TickyardException.invalid("symbols is empty: name at least one, or leave it out to read all");
        }
        TimeRange range = RelativeTimes.openRange(
                reshape.bound("start", request.start(), now),
                reshape.bound("end", request.end(), now),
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
        return new Wanted(
                symbols,
                range,
                columns(
                        request.columns(),
                        reshape.columns(TableColumns.specs(schema)),
                        TableNames.stocks(table).isPresent()),
                limit(request.limit()));
    }

    /** In a URL, a plus that was not escaped arrives as a space: {@code 09:30:00 01:00}, or that of {@code +30d}. */
    static @Nullable String unescaped(@Nullable String time) {
        return time == null ? null : LOST_PLUS.matcher(time).replaceFirst("+");
    }

    /** @param ofStocks whether {@code security_id} can be asked for too */
    static List<String> columns(@Nullable List<String> typed, List<String> stored, boolean ofStocks) {
        List<String> all = ofStocks
                ? Stream.concat(stored.stream(), Stream.of(Names.ID.name())).toList()
                : stored;
        List<String> chosen = Stream.ofNullable(typed)
                .flatMap(List::stream)
                .filter(Objects::nonNull)
                .flatMap(name -> all.contains(name) ? Stream.of(name) : TextLists.split(name).stream())
                .map(name -> all.contains(name) ? name : Choices.parse("columns", name, all))
                .distinct()
                .toList();
        return chosen.isEmpty() ? stored : chosen;
    }

    static long limit(@Nullable Long typed) {
        if (typed != null && typed < 0) {
            throw TickyardException.invalid("limit", typed, "use 0 or more, or leave it out to read all");
        }
        return Objects.requireNonNullElse(typed, Long.MAX_VALUE);
    }

    static String joined(@Nullable List<String> items) {
        return Stream.ofNullable(items)
                .flatMap(List::stream)
                .filter(Objects::nonNull)
                .collect(Collectors.joining(","));
    }

    private static TickyardException lacks(OpenSnapshot table, String fields, String column) {
        return TickyardException.invalid(fields + ": table " + table.name() + " lacks " + column
                + ". Read all of it, or choose rows with POST /jobs/query.");
    }

    /** The same of other symbols, which are as the table spells them. */
    Wanted of(List<String> others) {
        return new Wanted(others, range, columns, limit);
    }

    /** What there is to say of the way in which symbols were typed. */
    static List<Warning> ofSpelling(OpenSnapshot table, @Nullable List<String> typed) {
        return Dataset.ofLabel(RowKind.of(table.table()).dataset())
                .map(dataset -> Warning.ofSpelling(dataset.symbolClass(), joined(typed)))
                .orElse(List.of());
    }

    boolean hasIds() {
        return columns.contains(Names.ID.name());
    }

    /** A row without a time lies in no range. */
    Ranges times() {
        return range.equals(ALWAYS)
                ? Ranges.ALL
                : Ranges.of(new TimeRange(Math.max(range.start(), Long.MIN_VALUE + 1), range.end()));
    }
}
