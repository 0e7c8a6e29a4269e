package io.tickyard.alpaca.live;

import io.tickyard.market.AssetClass;
import io.tickyard.market.Parameter;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * One endpoint of the live stream. An account may hold one connection to each.
 *
 * @param name the stock feed, or for crypto the location
 */
public record Feed(AssetClass assetClass, String name) {
    public static final List<String> STOCK_FEEDS = List.of("iex", "sip", "delayed_sip", "test");
    public static final List<String> CRYPTO_LOCATIONS = List.of("us", "us-1", "us-2", "eu-1", "bs-1");

    String path() {
        return (assetClass == AssetClass.CRYPTO ? "/v1beta3/crypto/" : "/v2/") + name;
    }

    /** How long after their time events are sent. */
    public Duration delay() {
        return name.equals("delayed_sip") ? Duration.ofMinutes(15) : Duration.ZERO;
    }

    /** Whether its data is made up. The REST API has no history of such a feed. */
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
