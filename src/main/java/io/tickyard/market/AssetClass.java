package io.tickyard.market;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;

/** What is traded. It decides the clock, the form of symbols and how many fit in a request. */
public enum AssetClass {
    // Alpaca states no limit for stocks, and lists of 5,000 have worked.
    STOCKS(ZoneId.of("America/New_York"), 4000),
    OPTIONS(ZoneId.of("America/New_York"), 100),
    CRYPTO(ZoneOffset.UTC, 400);

    private final ZoneId zone;
    private final int symbolsPerRequest;

    AssetClass(ZoneId zone, int symbolsPerRequest) {
        this.zone = zone;
        this.symbolsPerRequest = symbolsPerRequest;
    }

    public static AssetClass parse(String text) {
        return switch (Choices.fold(text)) {
            case "stock" -> STOCKS;
            case "option" -> OPTIONS;
            default -> Choices.parse("assetClass", text, List.of(values()), AssetClass::label);
        };
    }

    /** The zone of dates, of times written without one, and of daily bars. */
    public ZoneId zone() {
        return zone;
    }

    public int symbolsPerRequest() {
        return symbolsPerRequest;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
