package io.tickyard.simulator;

import io.tickyard.simulator.data.Asset;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The data endpoints that the simulator serves. */
public enum Route {
    STOCK_BARS(Asset.STOCK, "/v2/stocks/bars", "bars", "timeframe adjustment asof feed currency"),
    STOCK_TRADES(Asset.STOCK, "/v2/stocks/trades", "trades", "asof feed currency"),
    STOCK_QUOTES(Asset.STOCK, "/v2/stocks/quotes", "quotes", "asof feed currency"),
    OPTION_BARS(Asset.OPTION, "/v1beta1/options/bars", "bars", "timeframe"),
    OPTION_TRADES(Asset.OPTION, "/v1beta1/options/trades", "trades", ""),
    CRYPTO_BARS(Asset.CRYPTO, "/v1beta3/crypto/us/bars", "bars", "timeframe"),
    CRYPTO_TRADES(Asset.CRYPTO, "/v1beta3/crypto/us/trades", "trades", ""),
    CRYPTO_QUOTES(Asset.CRYPTO, "/v1beta3/crypto/us/quotes", "quotes", ""),
    CORPORATE_ACTIONS(
            Asset.STOCK, "/v1/corporate-actions", "corporate_actions", "types cusips ids region data_quality");

    private static final Pattern CRYPTO_LOCATION = Pattern.compile("^/v1beta3/crypto/(us-1|us-2|eu-1|bs-1)/");

    private final Asset asset;
    private final String path;
    private final String dataKey;
    private final String parameters;

    Route(Asset asset, String path, String dataKey, String ownParameters) {
        this.asset = asset;
        this.path = path;
        this.dataKey = dataKey;
        this.parameters = "symbols start end limit page_token sort " + ownParameters;
    }

    /** Returns the route's path; for crypto, that of the location {@code us}. */
    public String path() {
        return path;
    }

    /** Returns the field of a reply that holds the rows. */
    public String dataKey() {
        return dataKey;
    }

    static Optional<Route> at(String path) {
        String canonical = CRYPTO_LOCATION.matcher(path).replaceFirst("/v1beta3/crypto/us/");
        return Stream.of(values()).filter(route -> route.path.equals(canonical)).findFirst();
    }

    public Asset asset() {
        return asset;
    }

    public boolean isBars() {
        return dataKey.equals("bars");
    }

    public boolean accepts(String parameter) {
        return List.of(parameters.split(" ", 0)).contains(parameter);
    }
}
