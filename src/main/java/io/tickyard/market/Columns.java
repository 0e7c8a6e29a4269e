package io.tickyard.market;

import static io.tickyard.market.Column.Type.DATE;
import static io.tickyard.market.Column.Type.DOUBLE;
import static io.tickyard.market.Column.Type.LONG;
import static io.tickyard.market.Column.Type.TEXT;
import static io.tickyard.market.Column.Type.TEXT_LIST;

import java.util.List;
import java.util.stream.Stream;

/** The columns of each kind of record. Sizes are whole numbers, except for crypto. */
final class Columns {
    private Columns() {}

    static List<Column> of(AssetClass assetClass, RecordKind kind) {
        boolean crypto = assetClass == AssetClass.CRYPTO;
        Column.Type size = crypto ? DOUBLE : LONG;
        return switch (kind) {
            case BARS -> bars(size);
            case TRADES ->
                crypto
                        ? Stream.concat(trades(size).stream(), Stream.of(new Column("taker_side", TEXT, "tks")))
                                .toList()
                        : trades(size);
            case QUOTES -> quotes(size);
            case CORPORATE_ACTIONS -> corporateActions();
        };
    }

    private static List<Column> bars(Column.Type size) {
        return List.of(
                Column.SYMBOL,
                Column.TIME,
                new Column("open", DOUBLE, "o"),
                new Column("high", DOUBLE, "h"),
                new Column("low", DOUBLE, "l"),
                new Column("close", DOUBLE, "c"),
                new Column("volume", size, "v"),
                new Column("trade_count", LONG, "n"),
                new Column("vwap", DOUBLE, "vw"));
    }

    private static List<Column> trades(Column.Type size) {
        return List.of(
                Column.SYMBOL,
                Column.TIME,
                new Column("price", DOUBLE, "p"),
                new Column("size", size, "s"),
                new Column("conditions", TEXT_LIST, "c"),
                new Column("exchange", TEXT, "x"),
                new Column("tape", TEXT, "z"),
                new Column("id", LONG, "i"),
                new Column("update", TEXT, "u"),
                Column.TIME_NS);
    }

    private static List<Column> quotes(Column.Type size) {
        return List.of(
                Column.SYMBOL,
                Column.TIME,
                new Column("bid_price", DOUBLE, "bp"),
                new Column("bid_size", size, "bs"),
                new Column("bid_exchange", TEXT, "bx"),
                new Column("ask_price", DOUBLE, "ap"),
                new Column("ask_size", size, "as"),
                new Column("ask_exchange", TEXT, "ax"),
                new Column("conditions", TEXT_LIST, "c"),
                new Column("tape", TEXT, "z"),
                Column.TIME_NS);
    }

    private static List<Column> corporateActions() {
        return List.of(
                Column.SYMBOL,
                new Column("ca_type", TEXT, null),
                new Column("ca_sub_type", TEXT, null),
                new Column("initiating_symbol", TEXT, null),
                new Column("target_symbol", TEXT, null),
                new Column("date", DATE, null),
                new Column("rate", DOUBLE, null),
                new Column("special_date", DATE, null),
                new Column("payable_date", DATE, null),
                new Column("record_date", DATE, null),
                new Column("declared_date", DATE, null),
                new Column("ex_date", DATE, null),
                new Column("id", TEXT, null),
                new Column("process_date", DATE, null),
                new Column("old_rate", DOUBLE, null),
                new Column("new_rate", DOUBLE, null),
                new Column("cash_rate", DOUBLE, null),
                new Column("details", TEXT, null));
    }
}
