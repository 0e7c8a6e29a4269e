package io.tickyard.candles;

import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.AssetClass;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.series.SeriesKind;
import io.tickyard.uploads.market.MarketFields;
import io.tickyard.uploads.rows.ColumnNames;
import io.tickyard.uploads.rows.Field;
import io.tickyard.uploads.rows.RowSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Where an input has what candles need, and what kind of trades or bars that shows them to be. */
final class InputColumns {
    private static final List<String> OF_TRADES = List.of("price", "size", "id", "conditions", "tape", "update");

    private static final Set<DataType> HASHED = Set.of(
            DataTypes.LongType,
            DataTypes.IntegerType,
            DataTypes.DoubleType,
            DataTypes.BooleanType,
            DataTypes.TimestampType);

    private final RowSource source;
    private final MarketFields found;

    private final boolean bars;
    private final Field size;
    private final List<Field> fields = new ArrayList<>();
    private final boolean comparesAll;

    InputColumns(RowSource source, MarketFields found, Recipe recipe) {
        this.source = source;
        this.found = found;
        this.bars = found.holdsBars();
        this.size = found.field(bars ? "volume" : "size");
        fields.addAll(List.of(found.time(), found.timeInNanoseconds()));
        (bars ? MarketFields.OF_BARS : OF_TRADES).forEach(name -> fields.add(found.field(name)));
        fields.add(found.field("symbol"));

        // With allTrades these are not looked at.
        Set<String> unused = recipe.allTrades() ? Set.of("conditions", "tape", "update") : Set.of();
        fields.removeIf(field -> unused.contains(field.name())
                || (!field.isPresent() && !field.name().equals("time_ns")));
        this.comparesAll = recipe.leavesOutFaults() && found.has("id");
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

    /** The same, and the other columns if it takes those to tell that a trade repeats. */
    List<Field> allFields() {
        Set<Integer> used = Field.roles(fields).keySet();
        Stream<Field> others = IntStream.range(
                        0, comparesAll ? found.input().names().size() : 0)
                .filter(column -> !used.contains(column))
                .mapToObj(column -> Field.plain(
                        "other" + column,
                        source.type(column).filter(HASHED::contains).orElse(DataTypes.StringType),
                        column));
        return Stream.concat(fields.stream(), others).toList();
    }

    /**
     * The columns that {@link TradeFilter} leaves.
     *
     * @param ofAll whether {@link #allFields} are read
     */
    List<ColumnSpec> sifted(CandlePlan plan, boolean ofAll) {
        List<ColumnSpec> columns = new ArrayList<>(
                List.of(new ColumnSpec("symbol", ValueType.TEXT), new ColumnSpec("time_ns", ValueType.LONG)));
        Field.columns(fields).stream()
                .filter(column -> column.type().isNumber() && !column.name().startsWith("time"))
                .forEach(columns::add);
        if (found.has("id")) {
            columns.addAll(
                    List.of(new ColumnSpec("id", ValueType.LONG), new ColumnSpec(TradeFilter.LONG_ID, ValueType.TEXT)));
        }
        if (ofAll && comparesAll) {
            columns.add(new ColumnSpec(TradeFilter.REST, ValueType.LONG));
        }
        if (plan.appliesRules()) {
            columns.add(new ColumnSpec(TradeFilter.EFFECT, ValueType.LONG));
        }
        return columns;
    }

    boolean holdsBars() {
        return bars;
    }

    MarketFields found() {
        return found;
    }

    /** That of all rows, where they have no column for it. */
    @Nullable
    String onlySymbol() {
        return found.onlySymbol().orElse(null);
    }

    boolean hasSizes() {
        return size.isPresent();
    }

    /** Whether volumes are fractional by their nature, even if all that occur are whole. */
    boolean hasFractionalSizes() {
        return kind().market() == AssetClass.CRYPTO
                || (hasSizes() && source.type(size.column()).equals(Optional.of(DataTypes.DoubleType)));
    }

    boolean hasAlpacasConditions() {
        return found.hasAlpacasConditions();
    }

    /** What was assumed of the columns, and the lack of sizes. */
    List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>(found.warnings());
        if (!hasSizes()) {
            List<String> unused = found.input().unusedBy(fields);
            warnings.add(new Warning(
                    WarningCode.SIZES_MISSING,
                    "No column was read as the " + size.name() + ", so the candles have no volume."
                            + (unused.isEmpty()
                                    ? ""
                                    : " If it is among the unused ones, " + ColumnNames.quoted(unused)
                                            + ", name it in columns." + size.name() + ".")));
        }
        List<String> ranges = bars
                ? List.of()
                : Stream.of("high", "low")
                        .flatMap(role -> found.input().candidates(role, Map.of(), any -> true).stream())
                        .filter(column -> !Field.roles(fields).containsKey(column))
                        .map(found.input().names()::get)
                        .filter(name -> name.length() > 1)
                        .toList();
        if (!ranges.isEmpty() && !source.metadata().containsKey("timeframe")) {
            warnings.add(new Warning(
                    WarningCode.COLUMNS_LEFT_OUT,
                    "The rows were read as trades, without " + ColumnNames.quoted(ranges)
                            + ". If they are bars, name their open, high, low and close in columns, and no price."));
        }
        return warnings;
    }

    /** Without a tape they need not be Alpaca's for stocks: options and other vendors use the same letters. */
    boolean hasConditionsOfUnknownKind() {
        return found.has("conditions") && !hasAlpacasConditions();
    }

    boolean hasWallClockTimes() {
        return found.hasWallClockTimes();
    }

    /** By what the source says, and what its columns show. */
    SeriesKind kind() {
        Map<String, String> said = new HashMap<>(source.metadata());
        if (!bars) {
            // Bars whose close stands for a price are as many trades.
            said.remove("timeframe");
        }
        SeriesKind kind = SeriesKind.of(said);
        if (found.has("taker_side")) {
            return kind.in(AssetClass.CRYPTO);
        }
        return kind.market() == null && found.has("tape") ? kind.in(AssetClass.STOCKS) : kind;
    }
}
