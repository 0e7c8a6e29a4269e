package io.tickyard.candles;

import io.tickyard.connector.SparkColumns;
import io.tickyard.errors.TickyardException;
import io.tickyard.market.AssetClass;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.series.SeriesKind;
import io.tickyard.uploads.ColumnNames;
import io.tickyard.uploads.Field;
import io.tickyard.uploads.MarketFields;
import io.tickyard.uploads.ReadOptions;
import io.tickyard.uploads.Source;
import io.tickyard.uploads.text.Unreadable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Where an input has what candles need, and what kind of trades or bars that shows them to be. */
final class InputColumns {
    private static final List<String> OF_BARS =
            List.of("open", "high", "low", "close", "volume", "trade_count", "vwap");
    private static final List<String> OF_TRADES = List.of("price", "size", "id", "conditions", "tape", "update");

    private final Source source;
    private final MarketFields found;
    private final Recipe recipe;
    private final boolean bars;
    private final Field size;
    private final List<Field> fields = new ArrayList<>();

    /** Fails if a column that candles need is missing, or if two could be it. */
    InputColumns(Source source, ColumnNames names, ReadOptions options, Recipe recipe) {
        this.source = source;
        this.recipe = recipe;
        this.found = new MarketFields(names, options.columns());
        found.allowOnly(Stream.concat(OF_TRADES.stream(), OF_BARS.stream()).toArray(String[]::new));
        this.bars = !found.has("price") && found.has("open") && found.has("close");
        this.size = found.field(bars ? "volume" : "size");
        fields.addAll(List.of(found.time(), found.timeInNanoseconds()));
        for (String name : bars ? OF_BARS : OF_TRADES) {
            fields.add(
                    name.equals("id")
                            ? found.optional(name, DataTypes.StringType, Field.Meaning.IDENTIFIER)
                            : found.field(name));
        }
        if (found.has("symbol")) {
            fields.add(found.field("symbol"));
        } else if (recipe.symbols().symbols().size() != 1) {
            throw Unreadable.because(
                    names.missing("symbol").reason() + " If all trades are of one symbol, name it in symbols.");
        }
        // With allTrades these are not looked at.
        Set<String> unused = recipe.allTrades() ? Set.of("conditions", "tape", "update") : Set.of();
        fields.removeIf(field -> unused.contains(field.name())
                || (!field.isPresent() && !field.name().equals("time_ns")));
        if (recipe.every() != null) {
            requireCountable(recipe.every());
        }
    }

    private void requireCountable(Every every) {
        if (bars || (every.trades() == null && !hasSizes())) {
            throw TickyardException.invalid(
                    "every",
                    every,
                    bars ? "the input holds bars, which cannot be split; use width" : "the trades have no sizes");
        }
    }

    List<Field> fields() {
        return fields;
    }

    /** The columns that {@link Sifting} leaves. */
    List<ColumnSpec> sifted(Candles.Plan plan) {
        List<ColumnSpec> columns = new ArrayList<>(
                List.of(new ColumnSpec("symbol", ValueType.TEXT), new ColumnSpec("time_ns", ValueType.LONG)));
        SparkColumns.specs(Field.schema(fields)).stream()
                .filter(column -> column.type().isNumber() && !column.name().startsWith("time"))
                .forEach(columns::add);
        if (!bars && found.has("id")) {
            columns.addAll(
                    List.of(new ColumnSpec("id", ValueType.LONG), new ColumnSpec(Sifting.LONG_ID, ValueType.TEXT)));
        }
        if (plan.appliesRules()) {
            columns.add(new ColumnSpec(Sifting.EFFECT, ValueType.LONG));
        }
        return columns;
    }

    boolean holdsBars() {
        return bars;
    }

    /** That of all rows, where they have no column for it. */
    @Nullable
    String onlySymbol() {
        return found.has("symbol") ? null : recipe.symbols().symbols().get(0);
    }

    boolean hasSizes() {
        return size.isPresent();
    }

    /** Whether volumes are fractional by their nature, even if all that occur are whole. */
    boolean hasFractionalSizes() {
        return kind().market() == AssetClass.CRYPTO
                || (hasSizes() && source.type(size.column()).equals(Optional.of(DataTypes.DoubleType)));
    }

    /** Only Alpaca's stock trades have one. */
    boolean hasTapes() {
        return !bars && found.has("tape");
    }

    /** Without a tape they need not be Alpaca's stock conditions: options and other vendors use the same letters. */
    boolean hasConditionsOfUnknownKind() {
        return !bars && found.has("conditions") && !hasTapes();
    }

    boolean hasWallClockTimes() {
        return found.time().meaning() == Field.Meaning.WALL_CLOCK;
    }

    /** By what the source says, and what its columns show. */
    SeriesKind kind() {
        Map<String, String> said = new HashMap<>(source.metadata());
        if (!bars) {
            // Bars whose close stands for a price are as many trades.
            said.remove("timeframe");
        }
        SeriesKind kind = SeriesKind.of(said);
        if (!bars && found.has("taker_side")) {
            return kind.in(AssetClass.CRYPTO);
        }
        return kind.market() == null && hasTapes() ? kind.in(AssetClass.STOCKS) : kind;
    }
}
