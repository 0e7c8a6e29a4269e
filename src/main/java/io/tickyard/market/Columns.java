package io.tickyard.market;

import static io.tickyard.market.Column.Type.BOOLEAN;
import static io.tickyard.market.Column.Type.DATE;
import static io.tickyard.market.Column.Type.DOUBLE;
import static io.tickyard.market.Column.Type.LONG;
import static io.tickyard.market.Column.Type.TEXT;
import static io.tickyard.market.Column.Type.TEXT_LIST;
import static io.tickyard.market.Column.Type.TIMESTAMP;

import java.util.ArrayList;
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
            case AUCTIONS -> auctions();
            case CORPORATE_ACTIONS -> corporateActions();
            case NEWS -> news();
            case OPTION_CONTRACTS -> optionContracts();
            case ASSETS -> assets();
            case CALENDAR -> calendar();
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

    /** A print takes its date and its auction from where it stands in the reply. */
    private static List<Column> auctions() {
        return List.of(
                Column.SYMBOL,
                Column.TIME,
                new Column("date", DATE, "d"),
                new Column("auction", TEXT, "auction"),
                new Column("price", DOUBLE, "p"),
                new Column("size", LONG, "s"),
                new Column("exchange", TEXT, "x"),
                new Column("condition", TEXT_LIST, "c"),
                Column.TIME_NS);
    }

    private static List<Column> news() {
        return fields(
                named(LONG, Column.ID),
                named(TIMESTAMP, "created_at", "updated_at"),
                named(TEXT_LIST, "symbols"),
                named(TEXT, "headline", "summary", "content", "author", "source", "url", "images"));
    }

    private static List<Column> optionContracts() {
        return fields(
                named(TEXT, "symbol", Column.ID, "name", "status"),
                named(BOOLEAN, "tradable"),
                named(TEXT, "underlying_symbol", "underlying_asset_id", "root_symbol", "type", "style"),
                named(DATE, "expiration_date"),
                named(DOUBLE, "strike_price", "multiplier", "size"),
                named(LONG, "open_interest"),
                named(DATE, "open_interest_date"),
                named(DOUBLE, "close_price"),
                named(DATE, "close_price_date"),
                named(BOOLEAN, "ppind"),
                named(TEXT, "deliverables"));
    }

    private static List<Column> assets() {
        return fields(
                named(TEXT, "symbol", Column.ID, "name", "class", "exchange", "status", "cusip"),
                named(BOOLEAN, "tradable", "marginable", "shortable", "fractionable", "easy_to_borrow"),
                named(TEXT, "borrow_status"),
                named(TEXT_LIST, "attributes"),
                named(DOUBLE, "margin_requirement_long", "margin_requirement_short", "maintenance_margin_requirement"),
                named(DOUBLE, "min_order_size", "min_trade_increment", "price_increment"),
                named(TIMESTAMP, Column.FIRST_SEEN, "last_seen"));
    }

    private static List<Column> calendar() {
        return fields(
                named(DATE, "date"),
                named(TIMESTAMP, "open", "close", "session_open", "session_close"),
                named(DATE, "settlement_date"));
    }

    /** Columns that are named as Alpaca's fields are. */
    private static List<Column> named(Column.Type type, String... names) {
        return Stream.of(names).map(name -> new Column(name, type, null)).toList();
    }

    @SafeVarargs
    private static List<Column> fields(List<Column>... groups) {
        List<Column> columns = new ArrayList<>();
        for (List<Column> group : groups) {
            columns.addAll(group);
        }
        columns.addAll(named(TEXT, Column.OTHER_FIELDS));
        return List.copyOf(columns);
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
