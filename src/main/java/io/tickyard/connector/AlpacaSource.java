package io.tickyard.connector;

import io.tickyard.market.Dataset;
import java.util.Map;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** What {@code spark.read.format("Alpaca_…")} finds. Spark wants a class for each name, hence the subclasses. */
public abstract class AlpacaSource implements TableProvider, DataSourceRegister {
    private final Dataset dataset;

    private AlpacaSource(Dataset dataset) {
        this.dataset = dataset;
    }

    @Override
    public String shortName() {
        return dataset.sparkFormat();
    }

    @Override
    public StructType inferSchema(CaseInsensitiveStringMap options) {
        return new AlpacaTable(ConnectorOptions.parse(dataset, options.asCaseSensitiveMap())).schema();
    }

    @Override
    public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
        return new AlpacaTable(ConnectorOptions.parse(dataset, options));
    }

    public static final class StocksBars extends AlpacaSource {
        public StocksBars() {
            super(Dataset.STOCKS_BARS);
        }
    }

    public static final class StocksTrades extends AlpacaSource {
        public StocksTrades() {
            super(Dataset.STOCKS_TRADES);
        }
    }

    public static final class StocksQuotes extends AlpacaSource {
        public StocksQuotes() {
            super(Dataset.STOCKS_QUOTES);
        }
    }

    public static final class OptionsBars extends AlpacaSource {
        public OptionsBars() {
            super(Dataset.OPTIONS_BARS);
        }
    }

    public static final class OptionsTrades extends AlpacaSource {
        public OptionsTrades() {
            super(Dataset.OPTIONS_TRADES);
        }
    }

    public static final class CryptoBars extends AlpacaSource {
        public CryptoBars() {
            super(Dataset.CRYPTO_BARS);
        }
    }

    public static final class CryptoTrades extends AlpacaSource {
        public CryptoTrades() {
            super(Dataset.CRYPTO_TRADES);
        }
    }

    public static final class CryptoQuotes extends AlpacaSource {
        public CryptoQuotes() {
            super(Dataset.CRYPTO_QUOTES);
        }
    }

    public static final class CorporateActions extends AlpacaSource {
        public CorporateActions() {
            super(Dataset.CORPORATE_ACTIONS);
        }
    }

    public static final class StocksAuctions extends AlpacaSource {
        public StocksAuctions() {
            super(Dataset.STOCKS_AUCTIONS);
        }
    }

    public static final class News extends AlpacaSource {
        public News() {
            super(Dataset.NEWS);
        }
    }

    public static final class OptionContracts extends AlpacaSource {
        public OptionContracts() {
            super(Dataset.OPTION_CONTRACTS);
        }
    }

    public static final class Assets extends AlpacaSource {
        public Assets() {
            super(Dataset.ASSETS);
        }
    }

    public static final class CryptoAssets extends AlpacaSource {
        public CryptoAssets() {
            super(Dataset.CRYPTO_ASSETS);
        }
    }

    public static final class Calendar extends AlpacaSource {
        public Calendar() {
            super(Dataset.CALENDAR);
        }
    }
}
