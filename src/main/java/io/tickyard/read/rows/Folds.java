package io.tickyard.read.rows;

import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.extract.adjust.ReadAdjustment;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Ranges;
import io.tickyard.market.RelativeTimes;
import io.tickyard.market.Session;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Times;
import io.tickyard.market.Width;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.series.Adjusting;
import io.tickyard.storage.series.BarTimes;
import io.tickyard.storage.series.Grid;
import io.tickyard.storage.series.PartialPeriods;
import io.tickyard.storage.series.Resampling;
import io.tickyard.storage.series.SeriesKind;
import io.tickyard.storage.series.SeriesRead;
import io.tickyard.storage.series.SessionCut;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.sorting.SeriesKey;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.uploads.market.BarCheck;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a read cuts, joins and adjusts rows, once that has been held against what they are.
 *
 * @param asked the session as the request has it
 * @param session by which rows are cut, and periods counted off
 * @param width null if bars stay as wide as they are
 */
public record Folds(
        SeriesKind kind,
        Session asked,
        Session session,
        @Nullable Width width,
        @Nullable ReadAdjustment adjustment) {
    /** In a URL, a plus that was not escaped arrives as a space: {@code 09:30:00 01:00}, or that of {@code +30d}. */
    private static final Pattern LOST_PLUS =
            Pattern.compile("(?<=\\d:\\d\\d|\\.\\d{1,9}) (?=\\d\\d:?\\d\\d$)|^ (?=\\d+ ?[a-zA-Z]+$)");

    private static final int BARS_SAMPLED = 50_000;

    public static final Folds NONE = of(SeriesKind.of(Map.of()), null, null, null);

    /** Fails where that would mean nothing. */
    public static Folds of(
            SeriesKind kind, @Nullable String session, @Nullable Width width, @Nullable ReadAdjustment adjustment) {
        if (width != null) {
            kind.requireMultiple("timeframe", width);
        }
        Width wider = width == null || width.equals(kind.width()) ? null : width;
        Session asked = Session.named(session, kind.session().zone());
        return new Folds(kind, asked, kind.sessionFor(asked, wider), wider, adjustment);
    }

    /** Those of a table's rows. Where its bars do not say how wide they are, it looks. */
    public static Folds of(
            OpenSnapshot table,
            @Nullable String session,
            @Nullable Width width,
            @Nullable ReadAdjustment adjustment,
            String source)
            throws IOException {
        Map<String, String> metadata = RowKind.of(table.table()).values();
        if (adjustment != null) {
            ReadAdjustment.requireRawBars(metadata, source);
        }
        SeriesKind kind = SeriesKind.of(metadata);
        if (width == null && Session.named(session, ZoneOffset.UTC).isAll()) {
            return of(kind, null, null, adjustment);
        }
        List<ColumnSpec> columns = table.columns();
        List<String> keys = SeriesKey.among(columns);
        boolean bars = hasPrices(columns);
        if (width != null) {
            requireBars(table, columns);
        } else if (!keys.contains("time") || TableRead.holdsEvents(table)) {
            throw TickyardException.invalid("session: table " + table.name()
                    + " is no series with a column called time, of timestamps with a zone.");
        }
        Batches.Source times = () -> new SeriesRead(table.pinned(), Selection.ALL, keys).open();
        Folds folds =
                of(bars && !metadata.containsKey("every") ? kind.sampled(times) : kind, session, width, adjustment);
        if (bars && kind.market() == null && kind.width() == null && !metadata.containsKey("every")) {
            // The table's first bars, since a read's own range can begin anywhere in a session.
            Batches.Source first = () -> BarTimes.keysOfStored(times.open().limit(BARS_SAMPLED));
            BarCheck.requireStarts(
                    table.name().text(),
                    new BarTimes(List.of(first), any -> true, any -> true),
                    kind.session().zone(),
                    !metadata.containsKey("zone"),
                    folds.wholeDays());
        }
        return folds;
    }

    /** Its periods, if the time of day does not count. */
    private @Nullable Grid wholeDays() {
        return width != null && !width.isIntraday() && session.isAll() ? new Grid(session, width) : null;
    }

    private static boolean hasPrices(List<ColumnSpec> columns) {
        return ColumnSpec.names(columns.stream()
                        .filter(column -> column.type().isNumber())
                        .toList())
                .containsAll(List.of("open", "high", "low", "close"));
    }

    private static void requireBars(OpenSnapshot table, List<ColumnSpec> columns) {
        List<String> keys = SeriesKey.among(columns);
        if (!keys.contains("time") || !hasPrices(columns)) {
            throw TickyardException.invalid("timeframe: table " + table.name()
                    + " holds no bars, which have timestamps with a zone called time, and numbers called open, high, low and"
                    + " close. For trades, use POST /jobs/candles.");
        }
        columns.stream()
                .filter(column -> !keys.contains("symbol")
                        && (column.type() == ValueType.TEXT || column.name().equals("symbol")))
                .findFirst()
                .ifPresent(column -> {
                    throw TickyardException.invalid(
                            "timeframe: table " + table.name() + " has no text called symbol, so bars that differ in "
                                    + TickyardException.quote(column.name())
                                    + " would be joined. Use POST /jobs/candles, which takes other names.");
                });
    }

    /**
     * Fails where joining would be wrong, as it can be for bars that have come from a file.
     *
     * @param bars the symbols and times of those that are read
     */
    void requireJoinable(Batches.Source bars) throws IOException {
        if (width == null || kind.market() != null) {
            return;
        }
        BarTimes times = new BarTimes(List.of(() -> BarTimes.keysOfStored(bars.open())), any -> true, any -> true);
        times.requireJoinable(
                "timeframe",
                width,
                session,
                kind.width() == null ? times.width().orElse(null) : kind.width(),
                false);
    }

    boolean isNone() {
        return session.isAll() && width == null && adjustment == null;
    }

    /** The names of the columns that come of these. */
    List<String> columns(List<ColumnSpec> stored) {
        List<String> keys = SeriesKey.among(stored);
        return ColumnSpec.names(stored.stream()
                .filter(column -> width == null
                        || (Resampling.COLUMNS.contains(column.name())
                                && (column.type().isNumber() || keys.contains(column.name()))))
                .toList());
    }

    /** The columns to read for these, of those that are stored. */
    List<String> needs(List<String> wanted, List<String> stored) {
        Stream<String> more = isNone()
                ? Stream.empty()
                : Stream.of("symbol", "time", width != null && wanted.contains("vwap") ? "volume" : "time");
        return Stream.concat(wanted.stream(), more.filter(stored::contains))
                .distinct()
                .toList();
    }

    /** What becomes of a column. */
    ColumnSpec changed(ColumnSpec column) {
        ColumnSpec adjusted = adjustment == null ? column : Adjusting.adjusted(column, adjustment.splits());
        return width == null ? adjusted : Resampling.joined(adjusted);
    }

    /** @param columns those that are to come of it, as {@link #changed} has them */
    Batches apply(Batches rows, List<ColumnSpec> columns, Map<String, List<Adjusting.Security>> factors) {
        if (isNone()) {
            return rows;
        }
        Batches changed =
                session.isAll() || (width != null && adjustment == null) ? rows : rows.map(new SessionCut(session));
        if (adjustment != null) {
            changed = changed.map(
                    new Adjusting(kind.days(), symbol -> factors.getOrDefault(symbol, List.of()), adjustment.splits()));
        }
        return width == null
                ? changed.map(batch -> batch.project(columns))
                : new Resampling(session, width, columns).over(changed);
    }

    /** A bound of the range. Where days begin the evening before, so does a date. */
    public @Nullable String bound(String field, @Nullable String typed, Instant now) {
        String given = typed == null ? null : LOST_PLUS.matcher(typed).replaceFirst("+");
        if (given == null || given.isBlank() || !session.beginsOnTheEve()) {
            return given;
        }
        String text = RelativeTimes.resolve(field, given.strip(), now, session.zone());
        if (Times.last(field, text, session.zone()) - Times.first(field, text, session.zone()) < TimeRange.DAY / 2) {
            return text;
        }
        LocalDate date = Times.date(field, text);
        return date.getYear() > 2200
                ? text
                : TimeRange.instant(
                                field.equals("start") ? session.startOf(date) : session.startOf(date.plusDays(1)) - 1)
                        .toString();
    }

    /** Of the periods that the table or the range has only a part of. */
    List<Warning> warnings(OpenSnapshot table, Coverage coverage, Read read) {
        if (width == null) {
            return List.of();
        }
        Ranges range = Ranges.of(read.range());
        Map<String, Ranges> held = new TreeMap<>();
        if (table.keepsCoverage()) {
            (read.symbols().isEmpty() ? coverage.symbols().keySet() : read.symbols())
                    .stream()
                            .filter(symbol -> !coverage.of(symbol).empty())
                            .forEach(symbol ->
                                    held.put(symbol, coverage.of(symbol).held().within(range)));
        } else {
            held.put("any symbol", range);
        }
        return new PartialPeriods(kind, session, width)
                .describe(held).map(message -> new Warning(WarningCode.PERIODS_PARTIAL, message)).stream()
                        .toList();
    }

    /** What a reply says of its rows, beyond what the table does. */
    Map<String, String> metadata() {
        Map<String, String> metadata = new HashMap<>();
        if (width != null) {
            metadata.put("timeframe", width.toString());
        }
        if (!asked.isAll()) {
            metadata.put("session", asked.toString());
        }
        if (adjustment != null) {
            metadata.putAll(Map.of(
                    "adjustment",
                    adjustment.kinds(),
                    "adjustedBy",
                    "tickyard",
                    "adjustedAsOf",
                    adjustment.asOf().toString()));
        }
        return metadata;
    }
}
