package io.tickyard.streams.flatten;

import io.tickyard.market.AssetClass;
import io.tickyard.market.Column;
import io.tickyard.market.Dataset;
import io.tickyard.market.RecordKind;
import io.tickyard.storage.columns.ColumnSpec;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The messages that become rows: one declaration each of type, table and columns. */
public enum EventKind {
    TRADES("t", "p s"),
    QUOTES("q", ""),
    BARS("b", "o h l c"),
    CORRECTIONS("c", "oi ci"),
    CANCELS("x", "i"),
    UPDATED_BARS("u", "o h l c"),
    DAILY_BARS("d", "o h l c"),
    STATUSES("s", "sc"),
    LULDS("l", "u d");

    /** When Kafka got the message. It orders the versions of a bar. */
    static final Column RECEIVED = new Column("received_at", Column.Type.TIMESTAMP, null);

    private final String type;
    private final String requiredKeys;

    EventKind(String type, String requiredKeys) {
        this.type = type;
        this.requiredKeys = requiredKeys;
    }

    /** For each kind, a time later than any event's. */
    static Map<EventKind, Long> forEver() {
        Map<EventKind, Long> times = new EnumMap<>(EventKind.class);
        Stream.of(values()).forEach(kind -> times.put(kind, Long.MAX_VALUE));
        return times;
    }

    /** The message's {@code T}. */
    public String type() {
        return type;
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Trades get the table that the stream names, and the others one beside it. */
    public String table(String streamTable) {
        return this == TRADES ? streamTable : streamTable + "_" + label();
    }

    /** The kind of which this one's messages change a row, or else itself. */
    EventKind amended() {
        return switch (this) {
            case CORRECTIONS, CANCELS -> TRADES;
            case UPDATED_BARS -> BARS;
            default -> this;
        };
    }

    boolean isBar() {
        return this == BARS || this == UPDATED_BARS || this == DAILY_BARS;
    }

    boolean requires(Column column) {
        return column.key() != null && List.of(requiredKeys.split(" ", -1)).contains(column.key());
    }

    /** Every kind begins with the symbol and the time. */
    List<Column> columns(AssetClass assetClass) {
        // Options have no quotes at Alpaca, but someone else's topic may.
        AssetClass like = assetClass == AssetClass.CRYPTO ? assetClass : AssetClass.STOCKS;
        Column.Type size = like == AssetClass.CRYPTO ? Column.Type.DOUBLE : Column.Type.LONG;
        List<Column> bars = Dataset.of(like, RecordKind.BARS).columns();
        return switch (this) {
            case TRADES -> Dataset.of(like, RecordKind.TRADES).columns();
            case QUOTES -> Dataset.of(like, RecordKind.QUOTES).columns();
            case BARS -> bars;
            case UPDATED_BARS, DAILY_BARS ->
                Stream.concat(bars.stream(), Stream.of(RECEIVED)).toList();
            case CORRECTIONS ->
                amendment(Stream.concat(version("original_", "o", size), version("corrected_", "c", size)));
            case CANCELS ->
                amendment(Stream.concat(
                        version("", "", size).filter(column -> column.type() != Column.Type.TEXT_LIST),
                        Stream.of(text("action", "a"))));
            case STATUSES ->
                notice(Stream.of(
                        text("status_code", "sc"),
                        text("status_message", "sm"),
                        text("reason_code", "rc"),
                        text("reason_message", "rm")));
            case LULDS ->
                notice(Stream.of(
                        new Column("limit_up", Column.Type.DOUBLE, "u"),
                        new Column("limit_down", Column.Type.DOUBLE, "d"),
                        text("indicator", "i")));
        };
    }

    List<ColumnSpec> specs(AssetClass assetClass) {
        return ColumnSpec.of(columns(assetClass));
    }

    private static Stream<Column> version(String prefix, String keyPrefix, Column.Type size) {
        return Stream.of(
                new Column(prefix + "id", Column.Type.LONG, keyPrefix + "i"),
                new Column(prefix + "price", Column.Type.DOUBLE, keyPrefix + "p"),
                new Column(prefix + "size", size, keyPrefix + "s"),
                new Column(prefix + "conditions", Column.Type.TEXT_LIST, keyPrefix + "c"));
    }

    private static List<Column> amendment(Stream<Column> own) {
        return notice(Stream.concat(own, Stream.of(text("exchange", "x"))));
    }

    private static List<Column> notice(Stream<Column> own) {
        return Stream.of(Stream.of(Column.SYMBOL, Column.TIME), own, Stream.of(text("tape", "z"), Column.TIME_NS))
                .flatMap(some -> some)
                .toList();
    }

    private static Column text(String name, String key) {
        return new Column(name, Column.Type.TEXT, key);
    }
}
