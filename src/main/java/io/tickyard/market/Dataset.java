package io.tickyard.market;

import static io.tickyard.market.AssetClass.CRYPTO;
import static io.tickyard.market.AssetClass.OPTIONS;
import static io.tickyard.market.AssetClass.STOCKS;
import static io.tickyard.market.Parameter.ADJUSTMENT;
import static io.tickyard.market.Parameter.ASOF;
import static io.tickyard.market.Parameter.CURRENCY;
import static io.tickyard.market.Parameter.FEED;
import static io.tickyard.market.Parameter.LOCATION;
import static io.tickyard.market.Parameter.TIMEFRAME;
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
    OPTIONS_BARS(OPTIONS, BARS, "/v1beta1/options/bars", TIMEFRAME),
    OPTIONS_TRADES(OPTIONS, TRADES, "/v1beta1/options/trades"),
    CRYPTO_BARS(CRYPTO, BARS, "/v1beta3/crypto/{location}/bars", TIMEFRAME, LOCATION),
    CRYPTO_TRADES(CRYPTO, TRADES, "/v1beta3/crypto/{location}/trades", LOCATION),
    CRYPTO_QUOTES(CRYPTO, QUOTES, "/v1beta3/crypto/{location}/quotes", LOCATION),
    CORPORATE_ACTIONS(STOCKS, RecordKind.CORPORATE_ACTIONS, "/v1/corporate-actions", TYPES);

    private final AssetClass assetClass;
    private final RecordKind kind;
    private final String path;
    private final List<Parameter> parameters;
    private final List<Column> columns;

    Dataset(AssetClass assetClass, RecordKind kind, String path, Parameter... parameters) {
        this.assetClass = assetClass;
        this.kind = kind;
        this.path = path;
        this.parameters = List.of(parameters);
        this.columns = Columns.of(assetClass, kind);
    }

    public static Dataset of(AssetClass assetClass, RecordKind kind) {
        List<Dataset> ofKind =
                Stream.of(values()).filter(dataset -> dataset.kind == kind).toList();
        return ofKind.stream()
                .filter(dataset -> dataset.assetClass == assetClass)
                .findFirst()
                .orElseThrow(() -> TickyardException.invalid(
                        "assetClass",
                        assetClass.label(),
                        "Alpaca has no historical " + kind.label() + " for it; use "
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

    /** The path at Alpaca. A parameter named in braces goes into the path rather than the query. */
    public String path() {
        return path;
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

    /** A time as this dataset states them: an instant in UTC, or for corporate actions a date. */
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
