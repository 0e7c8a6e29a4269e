package io.tickyard.candles;

import com.google.common.base.Strings;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.Choices;
import io.tickyard.market.ReadMode;
import io.tickyard.market.Session;
import io.tickyard.market.Width;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.storage.series.SeriesKind;
import io.tickyard.uploads.market.MarketOptions;
import io.tickyard.uploads.rows.ReadOptions;
import java.io.Serializable;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@link CandleRequest}, understood.
 *
 * @param width null if candles go by {@code every}
 * @param decimals null if nothing is rounded
 * @param leavesOutFaults whether what is plainly a fault is left out, for want of a {@code leaveOut}
 */
record Recipe(
        @Nullable Width width,
        @Nullable Every every,
        Session session,
        TimeWindow window,
        SymbolFilter symbols,
        @Nullable Integer decimals,
        boolean allTrades,
        List<String> leaveOut,
        boolean leavesOutFaults,
        boolean classic)
        implements Serializable {
    static final String ZERO_PRICES = "zeroPrices";
    static final String REPEATS = "repeats";
    private static final String CLASSIC = "classic";
    private static final int MOST_DECIMALS = 15;

    /**
     * The request wins over the config, and that over the defaults.
     *
     * @param config null if none was sent
     */
    static Recipe parse(CandleRequest request, @Nullable Map<String, String> config) {
        if (request.preset() != null) {
            Choices.parse("preset", request.preset(), List.of(CLASSIC));
        }
        if (ReadOptions.of(request).readMode() == ReadMode.PERMISSIVE) {
            throw TickyardException.invalid(
                    "readMode",
                    "PERMISSIVE",
                    "a candle has no place for a malformed trade; use DROPMALFORMED or FAILFAST");
        }
        boolean classic = config != null || request.preset() != null;
        Map<String, String> settings = new HashMap<>(classic ? ClassicConfig.DEFAULTS : Map.of());
        settings.putAll(config == null ? Map.of() : config);
        Integer decimals = request.decimals() == null && classic ? Integer.valueOf(1) : request.decimals();
        if (decimals != null && (decimals < 0 || decimals > MOST_DECIMALS)) {
            throw TickyardException.invalid("decimals", decimals, "use 0 to " + MOST_DECIMALS);
        }
        return new Recipe(
                width(request, settings, classic),
                request.every(),
                OwnSession.parse(request.session()),
                TimeWindow.parse(
                        pick("dateFrom", request.dateFrom(), settings, ClassicConfig.DATE_FROM),
                        pick("dateTo", request.dateTo(), settings, ClassicConfig.DATE_TO),
                        pick("timeFrom", request.timeFrom(), settings, ClassicConfig.TIME_FROM),
                        pick("timeTo", request.timeTo(), settings, ClassicConfig.TIME_TO)),
                SymbolFilter.parse(
                        request.symbols(),
                        pick("symbolPattern", request.symbolPattern(), settings, ClassicConfig.SECURITIES)),
                decimals,
                Boolean.TRUE.equals(request.allTrades()),
                Stream.ofNullable(request.leaveOut())
                        .flatMap(List::stream)
                        .map(what -> Choices.parse("leaveOut", String.valueOf(what), List.of(ZERO_PRICES, REPEATS)))
                        .distinct()
                        .toList(),
                request.leaveOut() == null && !classic,
                classic);
    }

    private static @Nullable Width width(CandleRequest request, Map<String, String> settings, boolean classic) {
        NamedSetting width = pick("width", request.width(), settings, ClassicConfig.WIDTH);
        if (request.every() == null) {
            return width == null ? Width.parse("width", "5m") : Width.parse(width.name(), width.text());
        }
        request.every().check();
        if (width != null) {
            throw TickyardException.invalid(
                    classic
                            ? "every: the classic form has only candles of a width; leave out config and preset."
                            : "every stands in place of width; give only one of the two.");
        }
        return null;
    }

    /** Alpaca writes months so, but as a width it has always been minutes. */
    static boolean mayMeanMonths(@Nullable String width) {
        return width != null && width.strip().matches("\\d+ ?M");
    }

    /** What this needs of an input. */
    MarketOptions asked(CandleRequest request) {
        return new MarketOptions(
                request,
                ReadOptions.of(request),
                null,
                symbols.symbols(),
                width == null || width.isIntraday() || !session.isAll());
    }

    /** Whether the offsets of an input's times may choose the zone. Hours that a request names are UTC's without one. */
    boolean followsOffsets(InputColumns columns, CandleRequest request) {
        return request.zone() == null
                && !classic
                && session.isAll()
                && window.takesWholeDays()
                && columns.kind().market() == null
                && !columns.hasWallClockTimes();
    }

    /**
     * Fails if this cannot be made of such an input.
     *
     * @param shown the zone that the input's offsets have shown
     */
    CandlePlan plan(InputColumns columns, CandleRequest request, @Nullable ZoneId shown) {
        ZoneId asked = request.zone() == null ? shown : ReadOptions.of(request).zone();
        SeriesKind kind = columns.kind();
        if (columns.hasWallClockTimes() && session.isOfTheExchange()) {
            throw TickyardException.invalid(
                    "session", session, "MOMENT is another exchange's own time; give its hours, as from and to");
        }
        ZoneId usual =
                session.isOfTheExchange() ? session.zone() : kind.session().zone();
        ZoneId zone = columns.hasWallClockTimes() ? ZoneOffset.UTC : Objects.requireNonNullElse(asked, usual);
        return new CandlePlan(
                this,
                zone,
                check(kind, zone),
                columns.onlySymbol(),
                columns.holdsBars(),
                columns.hasAlpacasConditions() && !allTrades,
                columns.holdsBars() && ReadOptions.of(request).dialect().stampsEnds());
    }

    /** Fails if this cannot be made of such rows. Returns the session by which candles are counted off. */
    private Session check(SeriesKind kind, ZoneId zone) {
        if (width != null) {
            kind.requireMultiple("width", width);
        }
        return kind.sessionFor(session.in(zone), width);
    }

    private static @Nullable NamedSetting pick(
            String field, @Nullable String given, Map<String, String> settings, String key) {
        if (given != null && !given.isBlank()) {
            return new NamedSetting(field, given);
        }
        return settings.containsKey(key) ? new NamedSetting(key, settings.get(key)) : null;
    }

    /** The request that means exactly this, without a config. */
    CandleRequest toRequest(CandleRequest asked, String file, OutputRequest output) {
        return new CandleRequest(
                asked.source(),
                Strings.emptyToNull(file),
                classic ? CLASSIC : null,
                mayMeanMonths(asked.width()) ? asked.width() : Objects.toString(width, null),
                every,
                OwnSession.toRequest(session),
                asked.zone(),
                Objects.toString(window.dateFrom(), null),
                Objects.toString(window.dateTo(), null),
                Session.clock(window.timeFrom()),
                Session.clock(window.timeTo()),
                symbols.symbols(),
                symbols.pattern(),
                decimals,
                allTrades,
                asked.leaveOut() == null ? null : leaveOut,
                asked.columns(),
                asked.dateFormat(),
                asked.timestampFormat(),
                ReadOptions.of(asked).readMode().name(),
                asked.dialect(),
                output,
                null);
    }
}
