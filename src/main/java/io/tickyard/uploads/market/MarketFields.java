package io.tickyard.uploads.market;

import static io.tickyard.uploads.market.SymbolColumn.SYMBOL;
import static io.tickyard.uploads.market.TimeColumns.DATE;
import static io.tickyard.uploads.market.TimeColumns.TIME;
import static io.tickyard.uploads.market.TimeColumns.TIME_NS;

import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Choices;
import io.tickyard.market.RecordKind;
import io.tickyard.uploads.ColumnNames;
import io.tickyard.uploads.Field;
import io.tickyard.uploads.Source;
import io.tickyard.uploads.text.Unreadable;
import io.tickyard.uploads.values.Notation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataTypes;

/** Where an input has the columns of trades or of bars. */
public final class MarketFields {
    public static final List<String> PRICES = List.of("open", "high", "low", "close");
    public static final List<String> OF_BARS = List.of("open", "high", "low", "close", "volume", "trade_count", "vwap");
    private static final List<String> OF_TRADES =
            List.of("price", "size", "id", "conditions", "tape", "update", "exchange", "taker_side");
    private static final String SUFFIX = "symbol_suffix";

    private final Source source;
    private final Asked asked;
    private final Roles roles;
    private final long priceScale;
    private final boolean bars;
    private final List<Warning> warnings = new ArrayList<>();

    private MarketFields(Source source, ColumnNames input, Asked asked) {
        Map<String, String> mapping = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        mapping.putAll(asked.options().columns());
        allowOnlyOurs(mapping.keySet());
        Optional<Layout> layout = Layout.of(input, asked.options().columns());
        if (layout.map(Layout::refusal).isPresent()) {
            throw Unreadable.because("The input looks like " + layout.get().name() + ": "
                    + layout.get().refusal() + ".");
        }
        Long scale = asked.options().dialect().priceScale();
        layout.filter(known -> !mapping.keySet().containsAll(known.columns().keySet())
                        || (known.priceScale() != null && scale == null))
                .ifPresent(known -> warnings.add(known.warning()));
        layout.ifPresent(known -> known.columns().forEach(mapping::putIfAbsent));
        this.source = source;
        this.asked = asked;
        this.roles = new Roles(input, mapping);
        this.priceScale = scale != null ? scale : layout.map(Layout::priceScale).orElse(1L);
        this.bars = asked.kind() != null
                ? asked.kind() == RecordKind.BARS
                : !roles.couldFind("price") && roles.couldFind("open") && roles.couldFind("close");
    }

    /** Fails, with all that is wrong at once, unless it finds what is needed. */
    public static MarketFields of(Source source, Asked asked) throws IOException, InterruptedException {
        return new MarketFields(source, source.columns(), asked).find(true);
    }

    /** The same as far as the start of the input tells, for a request that waits. Empty if that tells nothing. */
    public static Optional<MarketFields> ofHeader(Source source, Asked asked) {
        try {
            return source.header().isEmpty()
                    ? Optional.empty()
                    : Optional.of(new MarketFields(source, source.header().get(), asked).find(false));
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException("Only the start of the input was to be read", e);
        }
    }

    private static void allowOnlyOurs(Set<String> keys) {
        List<String> known = Stream.of(List.of(SYMBOL, SUFFIX, TIME, DATE, TIME_NS), OF_TRADES, OF_BARS)
                .flatMap(List::stream)
                .toList();
        for (String wanted : keys) {
            if (!known.contains(wanted.toLowerCase(Locale.ROOT))) {
                throw Choices.unknown("key in columns (ours come first, as in {\"price\": \"Last\"})", wanted, known);
            }
        }
    }

    private MarketFields find(boolean all) throws IOException, InterruptedException {
        Stream.concat(Stream.of(SYMBOL, SUFFIX), (bars ? OF_BARS : OF_TRADES).stream())
                .forEach(role -> roles.find(role, any -> true));
        TimeColumns times = new TimeColumns(roles, source, asked);
        times.find();
        List<String> lacking = (bars ? PRICES : List.of("price"))
                .stream().filter(role -> !roles.has(role)).toList();
        if (!lacking.isEmpty()) {
            roles.fault("There is no " + String.join(" or ", lacking) + " column.");
        }
        if (!roles.has(SYMBOL) && source.symbol().isEmpty()) {
            findSymbol(all);
        }
        if (!roles.faults().isEmpty()) {
            throw refusal(times);
        }
        return this;
    }

    private void findSymbol(boolean all) throws IOException, InterruptedException {
        boolean sought = !asked.maps(SYMBOL) && !asked.symbols().isEmpty();
        if (sought) {
            SymbolColumn.find(roles, source, asked.symbols(), all);
        }
        if (roles.has(SYMBOL) && !roles.advised().containsKey(SYMBOL)) {
            warnings.add(
                    new Warning(
                            WarningCode.LAYOUT_ASSUMED,
                            "The column " + roles.input().label(roles.of(SYMBOL))
                                    + " holds a symbol that was asked for, and was read as the symbols. If it is none, set columns.symbol to \"\"."));
        } else if (!roles.has(SYMBOL)
                && asked.symbols().size() != 1
                && (all
                        || !sought
                        || SymbolColumn.suspects(roles, asked.symbols()).isEmpty())) {
            roles.fault("There is no symbol column. If all rows are of one symbol, name it in symbols.");
        }
    }

    private TickyardException refusal(TimeColumns times) {
        Advice advice = new Advice(roles, source, asked);
        if (roles.advised().containsKey(SYMBOL)
                && roles.candidates(SYMBOL, any -> true).isEmpty()) {
            advice.takeAllSymbols();
        } else if (!roles.has(SYMBOL)
                && source.symbol().isEmpty()
                && asked.symbols().size() != 1) {
            SymbolColumn.suspects(roles, asked.symbols()).stream()
                    .filter(column -> !asked.maps(SYMBOL))
                    .findFirst()
                    .ifPresentOrElse(column -> roles.advise(SYMBOL, column), advice::nameSymbol);
        }
        if (!PRICES.stream().allMatch(roles::has)) {
            Guesses.advise(roles, asked.kind());
        }
        if (times.wantsDate()) {
            advice.giveDate();
        }
        times.unitSinceMidnight().ifPresent(unit -> advice.dialect().put("sinceMidnight", unit));
        if (roles.samples().of(roles.of("size")).stream().anyMatch(size -> size.startsWith("-"))) {
            advice.dialect().put("signedSizes", true);
        }
        return roles.has(TIME) && (roles.has("price") || PRICES.stream().allMatch(roles::has))
                ? advice.refusal()
                : advice.hopeless();
    }

    public boolean holdsBars() {
        return bars;
    }

    public boolean has(String role) {
        return roles.has(role);
    }

    public ColumnNames input() {
        return roles.input();
    }

    /** What was assumed. */
    public List<Warning> warnings() {
        return warnings;
    }

    /** That of all rows, where they have no column for it. */
    public Optional<String> onlySymbol() {
        return has(SYMBOL)
                ? Optional.empty()
                : source.symbol().or(() -> asked.symbols().stream().findFirst());
    }

    /** Whether the tapes and conditions are letters, as Alpaca's are. Other vendors number them, or run them together. */
    public boolean hasAlpacasConditions() {
        return has("tape")
                && (source.metadata().containsKey("dataset")
                        || !(roles.samples().mostly(roles.of("tape"), Notation::isNumber)
                                || roles.samples()
                                        .mostly(roles.of("conditions"), codes -> codes.matches(".*\\w\\w.*"))));
    }

    /** A column of trades or bars other than the time, as an extraction has it, but that sizes may be fractional. */
    public Field field(String name) {
        int column = roles.of(name);
        return switch (name) {
            case SYMBOL ->
                new Field(name, DataTypes.StringType, Field.Meaning.SYMBOL, column, has(name))
                        .with(has(name) ? roles.of(SUFFIX) : Field.ABSENT);
            case "price", "open", "high", "low", "close" ->
                new Field(name, DataTypes.DoubleType, Field.Meaning.PRICE, column, true).dividedBy(priceScale);
            case "size", "volume" ->
                new Field(
                        name,
                        DataTypes.DoubleType,
                        Boolean.TRUE.equals(asked.options().dialect().signedSizes())
                                ? Field.Meaning.SIGNED_QUANTITY
                                : Field.Meaning.QUANTITY,
                        column,
                        false);
            case "vwap" -> Field.plain(name, DataTypes.DoubleType, column).dividedBy(priceScale);
            case "id" -> new Field(name, DataTypes.StringType, Field.Meaning.IDENTIFIER, column, false);
            case "trade_count" -> Field.plain(name, DataTypes.LongType, column);
            case "conditions" -> new Field(name, DataTypes.StringType, Field.Meaning.CONDITIONS, column, false);
            default -> Field.plain(name, DataTypes.StringType, column);
        };
    }

    /** The field {@code time}, in nanoseconds. A column named {@code MOMENT} holds an exchange's wall-clock time. */
    public Field time() {
        boolean wallClock = ColumnNames.sameName(input().names().get(roles.of(TIME)), "moment");
        return new Field(
                        TIME,
                        DataTypes.LongType,
                        wallClock ? Field.Meaning.WALL_CLOCK : Field.Meaning.NANOSECONDS,
                        roles.of(TIME),
                        true)
                .with(wallClock ? Field.ABSENT : roles.of(DATE));
    }

    /** The field {@code time_ns}: the count that keeps the digits which a timestamp has lost. */
    public Field timeInNanoseconds() {
        int time = roles.of(TIME);
        int exact = asked.maps(TIME_NS)
                ? input().find(TIME_NS, asked.options().columns())
                : input().find(input().names().get(time) + "_ns", Map.of());
        return Field.plain(TIME_NS, DataTypes.LongType, exact == time ? Field.ABSENT : exact);
    }
}
