package io.tickyard.candles;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import io.tickyard.market.AssetClass;
import io.tickyard.uploads.ColumnNames;
import io.tickyard.uploads.Field;
import io.tickyard.uploads.Field.Meaning;
import io.tickyard.uploads.MarketFields;
import io.tickyard.uploads.ReadOptions;
import io.tickyard.uploads.Source;
import io.tickyard.uploads.text.Unreadable;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;

/** Where an input has what candles need, and what kind of trades that shows them to be. */
final class TradeColumns {
    static final int SYMBOL = 0;
    static final int TIME = 1;
    static final int PRICE = 2;
    static final int SIZE = 3;
    static final int ID = 4;
    static final int CONDITIONS = 5;
    static final int TAPE = 6;
    static final int UPDATE = 7;

    private final Source source;
    private final MarketFields found;
    private final Recipe recipe;
    private final Field size;
    private final List<Field> fields;

    /** Fails if a column that candles need is missing, or if two could be it. */
    static TradeColumns find(Source source, ColumnNames names, ReadOptions options, Recipe recipe) {
        return new TradeColumns(source, names, options, recipe);
    }

    private TradeColumns(Source source, ColumnNames names, ReadOptions options, Recipe recipe) {
        this.source = source;
        this.recipe = recipe;
        this.found = new MarketFields(names, options.columns());
        found.allowOnly("price", "size", "id", "conditions", "tape", "update");
        if (!found.has("price") && found.has("open") && found.has("close")) {
            throw Unreadable.because("The input holds bars, and candles are built from trades. To use one of its"
                    + " prices as a trade's, say so, as in \"columns\": {\"price\": \"close\"}.");
        }
        this.size = found.optional("size", DataTypes.DoubleType, Meaning.QUANTITY);
        this.fields = List.of(
                found.time(),
                found.timeInNanoseconds(),
                found.required("price", DataTypes.DoubleType, Meaning.PRICE),
                symbol(names),
                size,
                found.optional("id", DataTypes.StringType, Meaning.IDENTIFIER),
                found.optional("conditions", DataTypes.StringType, Meaning.CONDITIONS),
                found.text("tape"),
                found.text("update"));
    }

    private Field symbol(ColumnNames names) {
        if (found.has("symbol")) {
            return found.required("symbol", DataTypes.StringType, Meaning.SYMBOL);
        }
        if (recipe.symbols().symbols().size() != 1) {
            throw Unreadable.because(
                    names.missing("symbol").reason() + " If all trades are of one symbol, name it in symbols.");
        }
        return found.text("symbol");
    }

    List<Field> fields() {
        return fields;
    }

    /** The rows that were read, with their columns in the places that the constants name. */
    Dataset<Row> select(Dataset<Row> read) {
        return read.select(
                found.has("symbol")
                        ? col("symbol")
                        : lit(recipe.symbols().symbols().get(0)),
                MarketFields.exactTime(),
                col("price"),
                col("size"),
                col("id"),
                col("conditions"),
                col("tape"),
                col("update"));
    }

    boolean hasSizes() {
        return size.isPresent();
    }

    /** Whether volumes are fractional by their nature, even if all that occur are whole. */
    boolean hasFractionalSizes() {
        return isCrypto() || (hasSizes() && source.type(size.column()).equals(Optional.of(DataTypes.DoubleType)));
    }

    /** Without a tape they need not be Alpaca's stock conditions: options and other vendors use the same letters. */
    boolean hasConditionsOfUnknownKind() {
        return found.has("conditions") && !found.has("tape");
    }

    boolean hasWallClockTimes() {
        return found.time().meaning() == Meaning.WALL_CLOCK;
    }

    /** The zone of Alpaca's own daily bars, where the trades are Alpaca's. */
    ZoneId usualZone() {
        String dataset = source.metadata().getOrDefault("dataset", "");
        boolean american = dataset.startsWith("stocks") || dataset.startsWith("options") || found.has("tape");
        return american && !isCrypto() ? AssetClass.STOCKS.zone() : ZoneOffset.UTC;
    }

    private boolean isCrypto() {
        return found.has("taker_side")
                || source.metadata().getOrDefault("dataset", "").startsWith("crypto");
    }
}
