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
import io.tickyard.market.Width;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.series.SeriesKind;
import io.tickyard.uploads.rows.ColumnNames;
import io.tickyard.uploads.rows.Dialect;
import io.tickyard.uploads.rows.Field;
import io.tickyard.uploads.rows.ReadOptions;
import io.tickyard.uploads.rows.RowSource;
import io.tickyard.uploads.values.Notation;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOFunction;
import org.apache.spark.sql.types.DataTypes;

/** Where an input has the columns of trades or of bars. */
public final class MarketFields {
    public static final List<String> PRICES = List.of("open", "high", "low", "close");
    public static final List<String> OF_BARS = List.of("open", "high", "low", "close", "volume", "trade_count", "vwap");
    private static final List<String> OF_TRADES =
            List.of("price", "size", "id", "conditions", "tape", "update", "exchange", "taker_side");
    private static final String SUFFIX = "symbol_suffix";
    private static final int MOST_TRIED = 6;

    private final RowSource source;
    private final MarketOptions asked;
    private final ColumnRoles roles;
    private final long priceScale;
    private final boolean bars;
    private final List<Warning> warnings = new ArrayList<>();

    private MarketFields(RowSource source, ColumnNames input, MarketOptions asked) {
        Map<String, String> mapping = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        mapping.putAll(asked.options().columns());
        allowOnlyOurs(mapping.keySet());
        Optional<VendorLayout> layout = VendorLayout.of(input, asked.options().columns());
        if (layout.map(VendorLayout::refusal).isPresent()) {
            throw TickyardException.unreadable("The input looks like "
                    + layout.get().name() + ": " + layout.get().refusal() + ".");
        }
        Long scale = asked.options().dialect().priceScale();
        layout.filter(known -> !mapping.keySet().containsAll(known.columns().keySet())
                        || (known.priceScale() != null && scale == null))
                .ifPresent(known -> warnings.add(known.warning()));
        layout.ifPresent(known -> known.columns().forEach(mapping::putIfAbsent));
        this.source = source;
        this.asked = asked;
        this.roles = new ColumnRoles(input, mapping);
        this.priceScale =
                scale != null ? scale : layout.map(VendorLayout::priceScale).orElse(1L);
        this.bars = asked.kind() != null
                ? asked.kind() == RecordKind.BARS
                : !(mapping.containsKey("price") && roles.couldFind("price"))
                        && (BarColumns.areNamed(roles)
                                || (!roles.couldFind("price") && roles.couldFind("open") && roles.couldFind("close")));
    }

    /** Fails, with all that is wrong at once, unless it finds what is needed. */
    public static MarketFields of(RowSource source, MarketOptions asked) throws IOException, InterruptedException {
        return new MarketFields(source, source.columns(), asked).find(true);
    }

    /** The same as far as the start of the input tells, for a request that waits. Empty if that tells nothing. */
    public static Optional<MarketFields> ofHeader(RowSource source, MarketOptions asked) {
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
        TimeColumns times = search(all);
        if (!roles.faults().isEmpty()) {
            throw refusal(times);
        }
        return this;
    }

    private TimeColumns search(boolean all) throws IOException, InterruptedException {
        Stream.concat(Stream.of(SYMBOL, SUFFIX), (bars ? OF_BARS : OF_TRADES).stream())
                .forEach(role -> roles.find(role, any -> true));
        TimeColumns times = new TimeColumns(roles, source, asked);
        times.find();
        if (bars) {
            warnings.addAll(BarColumns.complete(roles));
        } else if (roles.has("price") && !asked.maps("price") && asked.kind() == null) {
            BarColumns.doubtTrades(roles);
        }
        requireSizes();
        List<String> lacking = (bars ? PRICES : List.of("price"))
                .stream().filter(role -> !roles.has(role)).toList();
        if (!lacking.isEmpty() && !roles.advised().containsKey(bars ? "price" : "close")) {
            roles.fault("There is no " + String.join(" or ", lacking) + " column.");
        }
        if (!roles.has(SYMBOL) && source.symbol().isEmpty()) {
            findSymbol(all);
        }
        return times;
    }

    private void requireSizes() {
        int column = roles.of(bars ? "volume" : "size");
        List<String> sizes = roles.samples().of(column).stream().distinct().toList();
        Dialect dialect = asked.options().dialect();
        if (bars
                && sizes.size() == 1
                && sizes.get(0).startsWith("-")
                && dialect.signedSizes() == null
                && dialect.nullValues() == null) {
            roles.fault("The column " + input().label(column) + " holds only " + sizes.get(0)
                    + ", which is no volume. If it stands for none, name it in dialect.nullValues.");
        }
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

    private TickyardException refusal(TimeColumns times) throws IOException, InterruptedException {
        RequestAdvice advice = new RequestAdvice(roles, source, asked);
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
        if (!PRICES.stream().allMatch(roles::has) && !(bars && roles.has("high"))) {
            ValueGuesses.advise(roles, asked.kind());
        }
        if (times.wantsDate()) {
            advice.giveDate();
        }
        times.unitSinceMidnight().ifPresent(unit -> advice.dialect().put("sinceMidnight", unit));
        advice.explainNegativeSizes();
        return trial(advice).objection().map(advice::hopeless).orElseGet(advice::refusal);
    }

    /** The columns as the advised request would find them. */
    private MarketFields trial(RequestAdvice advice) throws IOException, InterruptedException {
        MarketFields tried = new MarketFields(source, input(), advice.trial());
        tried.search(false);
        return tried;
    }

    /** Why the first records would not be read so, to follow another sentence. It is the empty text if columns are lacking. */
    private Optional<String> objection() {
        return roles.faults().isEmpty()
                ? input().samples().objection(fields(), asked.options()).map(why -> " " + why)
                : Optional.of("");
    }

    private List<Field> fields() {
        return Stream.concat(
                        Stream.of(time()),
                        Stream.concat(Stream.of(SYMBOL), (bars ? OF_BARS : OF_TRADES).stream())
                                .map(this::field))
                .filter(Field::isPresent)
                .toList();
    }

    /**
     * Refuses bars that share a symbol and a time, with a request by which they do not, if a column tells them apart.
     *
     * @param clashing whether any of these bars do
     */
    TickyardException refuseClash(String fault, IOFunction<List<Batches.Source>, Boolean> clashing)
            throws IOException, InterruptedException {
        TimeColumns times = new TimeColumns(roles, source, asked);
        List<Integer> labels = roles.free()
                .filter(column -> !roles.samples().mostly(column, Notation::isNumber)
                        && !roles.samples().of(column).isEmpty())
                .limit(MOST_TRIED)
                .boxed()
                .toList();
        for (int column : labels) {
            ColumnRoles other = new ColumnRoles(input(), Map.of());
            RequestAdvice advice = new RequestAdvice(other, source, asked);
            if (times.isClock(column)) {
                other.advise(DATE, roles.of(TIME));
                other.advise(TIME, column);
            } else {
                other.advise(has(SYMBOL) ? SUFFIX : SYMBOL, column);
                advice.takeAllSymbols();
            }
            MarketFields tried = trial(advice);
            if (tried.objection().isEmpty()
                    && !clashing.apply(source.read(tried.fields()).sortedKeys())) {
                other.fault(fault + " The column " + input().label(column) + " tells them apart"
                        + (other.has(SUFFIX)
                                ? ": as symbol_suffix it is joined to the symbol by a point, and symbols can then choose."
                                : "."));
                return advice.refusal();
            }
        }
        return TickyardException.unreadable(
                fault
                        + " If a column tells them apart, name it in columns.symbol_suffix. Otherwise remove one, or leave them out by symbols or dates.");
    }

    /** Refuses bars whose times seem to be their ends, with the request that says so. */
    TickyardException refuseEnds(String fault) {
        ColumnRoles none = new ColumnRoles(input(), Map.of());
        none.fault(fault);
        RequestAdvice advice = new RequestAdvice(none, source, asked);
        advice.dialect().put("stampedAt", "end");
        return advice.refusal();
    }

    /**
     * Where the days begin, by what the source says or by the offsets of the times. It is UTC if they have none, or those of several zones.
     *
     * @param ofDays whether bars are read for their days, so that several zones are refused
     */
    public ZoneId zone(boolean ofDays) throws IOException, InterruptedException {
        if (source.metadata().containsKey("zone")) {
            return SeriesKind.of(source.metadata()).session().zone();
        }
        Optional<ZoneId> shown = OffsetZone.of(source, roles.of(TIME), asked.options());
        if (shown.isEmpty() && ofDays) {
            throw TickyardException.unreadable(
                    "The offsets of the times are those of several zones. Set zone to say where the days begin.");
        }
        return shown.orElse(ZoneOffset.UTC);
    }

    ReadOptions options() {
        return asked.options();
    }

    /** That of the bars, if their source says it. */
    Optional<Width> statedWidth() {
        return Optional.ofNullable(SeriesKind.of(source.metadata()).width());
    }

    /** Candles of so many trades have none, and several can begin at one instant. */
    public boolean holdsBarsOfAWidth() {
        return bars && !source.metadata().containsKey("every");
    }

    public boolean hasWallClockTimes() {
        return time().meaning() == Field.Meaning.WALL_CLOCK;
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
