package io.tickyard.alpaca.live;

import io.tickyard.market.AssetClass;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Parameter;
import io.tickyard.market.TimeRange;
import io.tickyard.market.TradingDays;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;

/**
 * One endpoint of the live stream. An account may hold one connection to each.
 *
 * @param name the stock feed, or for crypto the location
 */
public record Feed(AssetClass assetClass, String name) {
    public static final List<String> STOCK_FEEDS = List.of("iex", "sip", "delayed_sip", "boats", "overnight", "test");
    public static final List<String> CRYPTO_LOCATIONS = List.of("us", "us-1", "us-2", "eu-1", "bs-1");

    private static final LocalTime EVENING = LocalTime.of(20, 0);

    String path() {
        return (assetClass == AssetClass.CRYPTO ? "/v1beta3/crypto/" : isOfTheNight() ? "/v1beta1/" : "/v2/") + name;
    }

    private boolean isOfTheNight() {
        return TradingDays.isOvernightFeed(name);
    }

    /** Whether it has nothing to send in all this range, since its market is closed. */
    public boolean isClosed(TimeRange range) {
        if (assetClass == AssetClass.CRYPTO || isTest()) {
            return false;
        }
        ZoneId zone = assetClass.zone();
        // A trading day begins on its eve, and the feed overnight sends its trades 15 minutes late.
        LocalTime close = isOfTheNight() ? LocalTime.of(4, 15) : EVENING;
        return TimeRange.date(range.start(), zone)
                .datesUntil(TimeRange.date(range.end(), zone).plusDays(2))
                .filter(MarketCalendar.RULES::isTradingDay)
                .noneMatch(day -> range.end()
                                >= nanos(
                                        name.equals("iex")
                                                ? day.atTime(4, 0)
                                                : day.minusDays(1).atTime(EVENING))
                        && range.start() <= nanos(day.atTime(close)));
    }

    private long nanos(LocalDateTime time) {
        return TimeRange.nanos(time.atZone(assetClass.zone()).toInstant());
    }

    /** Whether the REST API has its events. Those of {@code overnight} are derived from {@code boats}, and are not kept. */
    public boolean hasHistory() {
        return !isTest() && !name.equals("overnight");
    }

    /** How long after their time events are sent. */
    public Duration delay() {
        return name.equals("delayed_sip") ? Duration.ofMinutes(15) : Duration.ZERO;
    }

    /** Whether its data is made up. */
    public boolean isTest() {
        return name.equals("test");
    }

    /** What selects the same events from the REST API. */
    public Map<Parameter, String> restParameters() {
        return assetClass == AssetClass.CRYPTO
                ? Map.of(Parameter.LOCATION, name)
                : Map.of(Parameter.FEED, name.equals("delayed_sip") ? "sip" : name);
    }
}
