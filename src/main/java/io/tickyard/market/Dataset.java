package io.tickyard.market;

import static io.tickyard.market.AssetClass.CRYPTO;
import static io.tickyard.market.AssetClass.OPTIONS;
import static io.tickyard.market.AssetClass.STOCKS;
import static io.tickyard.market.Parameter.ADJUSTMENT;
import static io.tickyard.market.Parameter.ASOF;
import static io.tickyard.market.Parameter.ATTRIBUTES;
import static io.tickyard.market.Parameter.CURRENCY;
import static io.tickyard.market.Parameter.CUSIPS;
import static io.tickyard.market.Parameter.DATA_QUALITY;
import static io.tickyard.market.Parameter.EXCHANGES;
import static io.tickyard.market.Parameter.FEED;
import static io.tickyard.market.Parameter.INCLUDE_CONTENT;
import static io.tickyard.market.Parameter.LOCATION;
import static io.tickyard.market.Parameter.REGION;
import static io.tickyard.market.Parameter.STATUS;
import static io.tickyard.market.Parameter.STRIKE_FROM;
import static io.tickyard.market.Parameter.STRIKE_TO;
import static io.tickyard.market.Parameter.TIMEFRAME;
import static io.tickyard.market.Parameter.TYPE;
import static io.tickyard.market.Parameter.TYPES;
import static io.tickyard.market.RecordKind.BARS;
import static io.tickyard.market.RecordKind.QUOTES;
import static io.tickyard.market.RecordKind.TRADES;
import static java.util.stream.Collectors.joining;

import io.tickyard.errors.TickyardException;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Everything that can be extracted: one declaration for each of Alpaca's endpoints. */
@SuppressWarnings("ImmutableEnumChecker") // The lists are unmodifiable.
public enum Dataset {
    STOCKS_BARS(STOCKS, BARS, "/v2/stocks/bars", TIMEFRAME, ADJUSTMENT, FEED, ASOF, CURRENCY),
    STOCKS_TRADES(STOCKS, TRADES, "/v2/stocks/trades", FEED, ASOF, CURRENCY),
    STOCKS_QUOTES(STOCKS, QUOTES, "/v2/stocks/quotes", FEED, ASOF, CURRENCY),
    STOCKS_AUCTIONS(STOCKS, RecordKind.AUCTIONS, "/v2/stocks/auctions", FEED, ASOF, CURRENCY),
    OPTIONS_BARS(OPTIONS, BARS, "/v1beta1/options/bars", TIMEFRAME),
    OPTIONS_TRADES(OPTIONS, TRADES, "/v1beta1/options/trades"),
    CRYPTO_BARS(CRYPTO, BARS, "/v1beta3/crypto/{location}/bars", TIMEFRAME, LOCATION),
    CRYPTO_TRADES(CRYPTO, TRADES, "/v1beta3/crypto/{location}/trades", LOCATION),
    CRYPTO_QUOTES(CRYPTO, QUOTES, "/v1beta3/crypto/{location}/quotes", LOCATION),
    CORPORATE_ACTIONS(
            STOCKS, RecordKind.CORPORATE_ACTIONS, "/v1/corporate-actions", TYPES, CUSIPS, REGION, DATA_QUALITY),
    NEWS(STOCKS, RecordKind.NEWS, "/v1beta1/news", INCLUDE_CONTENT),
    OPTION_CONTRACTS(
            OPTIONS,
            RecordKind.OPTION_CONTRACTS,
            "/v2/options/contracts?underlying_symbols={symbols}&expiration_date_gte={start}&expiration_date_lte={end}"
                    + "&status={status}&type={type}&strike_price_gte={strikeFrom}&strike_price_lte={strikeTo}"
                    + "&show_deliverables=true&limit={limit}",
            STATUS,
            TYPE,
            STRIKE_FROM,
            STRIKE_TO),
    ASSETS(STOCKS, RecordKind.ASSETS, assets("us_equity"), STATUS, EXCHANGES, ATTRIBUTES),
    CRYPTO_ASSETS(CRYPTO, RecordKind.ASSETS, assets("crypto"), STATUS, EXCHANGES, ATTRIBUTES),
    CALENDAR(STOCKS, RecordKind.CALENDAR, "/v2/calendar?start={start}&end={end}");

    private final AssetClass assetClass;
    private final RecordKind kind;
    private final String address;
    private final List<Parameter> parameters;
    private final List<Column> columns;

    /** A path alone takes the market data API's usual parameters, and then its own. */
    Dataset(AssetClass assetClass, RecordKind kind, String path, Parameter... parameters) {
        this.assetClass = assetClass;
        this.kind = kind;
        this.address = path.contains("?")
                ? path
                : path + "?symbols={symbols}&start={start}&end={end}&limit={limit}&sort={sort}"
                        + Stream.of(parameters)
                                .filter(own -> !path.contains("{" + own.label() + "}"))
                                .map(own -> "&" + own.name().toLowerCase(Locale.ROOT) + "={" + own.label() + "}")
                                .collect(joining());
        this.parameters = List.of(parameters);
        this.columns = Columns.of(assetClass, kind);
    }

    private static String assets(String assetClass) {
        return "/v2/assets?asset_class=" + assetClass + "&status={status}&attributes={attributes}";
    }

    /** The kind's dataset for a request that names no asset class. */
    public static Dataset of(RecordKind kind) {
        return Stream.of(values())
                .filter(dataset -> dataset.kind == kind)
                .findFirst()
                .orElseThrow();
    }

    public static Dataset of(AssetClass assetClass, RecordKind kind) {
        List<Dataset> ofKind =
                Stream.of(values()).filter(dataset -> dataset.kind == kind).toList();
        return ofKind.stream()
                .filter(dataset -> dataset.assetClass == assetClass || (dataset == NEWS && assetClass == CRYPTO))
                .findFirst()
                .orElseThrow(() -> TickyardException.invalid(
                        "assetClass",
                        assetClass.label(),
                        "Alpaca has no " + (kind.shape() == Shape.SERIES ? "historical " : "") + kind.label()
                                + " for it; use "
                                + ofKind.stream()
                                        .map(dataset -> dataset.assetClass.label())
                                        .collect(joining(" or "))));
    }

    public static Optional<Dataset> ofLabel(String label) {
        return Stream.of(values())
                .filter(dataset -> dataset.label().equals(label))
                .findFirst();
    }

    public AssetClass assetClass() {
        return assetClass;
    }

    public RecordKind kind() {
        return kind;
    }

    /** The path and query at Alpaca, with values named in braces. What it does not name is applied to the reply. */
    public String address() {
        return address;
    }

    /** Whether it is served by the Trading API, which has another host and its own rate limit. */
    public boolean isOfTradingApi() {
        return kind == RecordKind.OPTION_CONTRACTS || !kind.isPaged();
    }

    public boolean needsKeys() {
        return assetClass != CRYPTO || isOfTradingApi();
    }

    /** The class of a query's symbols: contracts are asked for by their underlyings. */
    public AssetClass symbolClass() {
        return this == OPTION_CONTRACTS ? STOCKS : assetClass;
    }

    public boolean sendsSymbols() {
        return address.contains("{symbols}");
    }

    public int symbolsPerRequest() {
        return sendsSymbols() ? assetClass.symbolsPerRequest() : Integer.MAX_VALUE;
    }

    public List<Parameter> parameters() {
        return parameters;
    }

    public List<Column> columns() {
        return columns;
    }

    public Shape shape() {
        return kind.shape();
    }

    /** The zone in which a date becomes a range of instants. */
    public ZoneId zone() {
        return kind.times().zone(assetClass);
    }

    /** A time as this dataset states them: an instant in UTC, or a date. */
    public String timeText(long nanos) {
        return kind.times().text(nanos);
    }

    /** The name in file metadata and messages, such as {@code stocks_bars}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The name for {@code spark.read.format}, such as {@code Alpaca_Stocks_Bars}. */
    public String sparkFormat() {
        return Stream.of(name().split("_"))
                .map(word -> word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
                .collect(joining("_", "Alpaca_", ""));
    }
}
