package io.tickyard.simulator;

import io.tickyard.simulator.data.Asset;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The endpoints that the simulator serves. */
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
            Asset.STOCK, "/v1/corporate-actions", "corporate_actions", "types cusips ids region data_quality"),
    STOCK_AUCTIONS(Asset.STOCK, "/v2/stocks/auctions", "auctions", "asof feed currency"),
    NEWS(Asset.STOCK, "/v1beta1/news", "news", "include_content exclude_contentless"),
    OPTION_CONTRACTS(
            "/v2/options/contracts",
            "option_contracts",
            "underlying_symbols status type style root_symbol expiration_date_gte expiration_date_lte strike_price_gte"
                    + " strike_price_lte show_deliverables limit page_token"),
    ASSETS("/v2/assets", "", "status asset_class exchange attributes"),
    CALENDAR("/v2/calendar", "", "start end date_type");

    private static final Pattern CRYPTO_LOCATION = Pattern.compile("^/v1beta3/crypto/(us-1|us-2|eu-1|bs-1)/");

    private final Asset asset;
    private final String path;
    private final String dataKey;
    private final String parameters;
    private final boolean trading;

    Route(Asset asset, String path, String dataKey, String ownParameters) {
        this(asset, path, dataKey, "symbols start end limit page_token sort " + ownParameters, false);
    }

    /** A route of the Trading API. */
    Route(String path, String dataKey, String parameters) {
        this(Asset.STOCK, path, dataKey, parameters, true);
    }

    Route(Asset asset, String path, String dataKey, String parameters, boolean trading) {
        this.trading = trading;
        this.asset = asset;
        this.path = path;
        this.dataKey = dataKey;
        this.parameters = parameters;
    }

    /** Returns the route's path; for crypto, that of the location {@code us}. */
    public String path() {
        return path;
    }

    /** Returns the field of a reply that holds the rows; empty where a reply is a bare list of all. */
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

    /** Returns whether it is the Trading API's, whose requests are counted apart. */
    public boolean isTrading() {
        return trading;
    }

    /** Returns whether a reply is one list, rather than one for each symbol or type. */
    public boolean isFlat() {
        return trading || this == NEWS;
    }

    public boolean isBars() {
        return dataKey.equals("bars");
    }

    public boolean accepts(String parameter) {
        return List.of(parameters.split(" ", 0)).contains(parameter);
    }
}
