package io.tickyard.candles;

import io.tickyard.errors.TickyardException;
import io.tickyard.market.Choices;
import io.tickyard.market.ReadMode;
import io.tickyard.storage.results.OutputRequest;
import io.tickyard.uploads.ReadOptions;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A {@link CandleRequest}, understood.
 *
 * @param decimals null if nothing is rounded
 */
record Recipe(
        Width width,
        Window window,
        SymbolFilter symbols,
        @Nullable Integer decimals,
        boolean allTrades,
        boolean classic)
        implements Serializable {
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
                Width.parse(Objects.requireNonNullElse(
                        pick("width", request.width(), settings, ClassicConfig.WIDTH), new Setting("width", "5m"))),
                Window.parse(
                        pick("dateFrom", request.dateFrom(), settings, ClassicConfig.DATE_FROM),
                        pick("dateTo", request.dateTo(), settings, ClassicConfig.DATE_TO),
                        pick("timeFrom", request.timeFrom(), settings, ClassicConfig.TIME_FROM),
                        pick("timeTo", request.timeTo(), settings, ClassicConfig.TIME_TO)),
                SymbolFilter.parse(
                        request.symbols(),
                        pick("symbolPattern", request.symbolPattern(), settings, ClassicConfig.SECURITIES)),
                decimals,
                Boolean.TRUE.equals(request.allTrades()),
                classic);
    }

    private static @Nullable Setting pick(
            String field, @Nullable String given, Map<String, String> settings, String key) {
        if (given != null && !given.isBlank()) {
            return new Setting(field, given);
        }
        return settings.containsKey(key) ? new Setting(key, settings.get(key)) : null;
    }

    /** The request that means exactly this, without a config. */
    CandleRequest toRequest(CandleRequest asked, OutputRequest output) {
        return new CandleRequest(
                asked.source(),
                classic ? CLASSIC : null,
                width.toString(),
                asked.zone(),
                Objects.toString(window.dateFrom(), null),
                Objects.toString(window.dateTo(), null),
                Window.clock(window.timeFrom()),
                Window.clock(window.timeTo()),
                symbols.symbols(),
                symbols.pattern(),
                decimals,
                allTrades,
                asked.columns(),
                asked.dateFormat(),
                asked.timestampFormat(),
                ReadOptions.of(asked).readMode().name(),
                asked.dialect(),
                output,
                null);
    }
}
