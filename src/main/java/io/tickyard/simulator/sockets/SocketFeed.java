package io.tickyard.simulator.sockets;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.simulator.Route;
import io.tickyard.simulator.Settings;
import io.tickyard.simulator.data.Asset;
import io.tickyard.simulator.data.Instrument;
import io.tickyard.simulator.data.Market;
import io.tickyard.simulator.data.Nanos;
import io.tickyard.simulator.data.Row;
import io.tickyard.simulator.replies.Json;
import io.tickyard.simulator.replies.RowRequest;
import io.tickyard.simulator.replies.RowRequestParser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One endpoint of the live stream. It sends the rows that the REST routes serve, as their time comes.
 *
 * @param name the stock feed, or for crypto the location
 */
public record SocketFeed(Asset asset, String name) {
    private static final Pattern STOCKS = Pattern.compile("/v2/(iex|sip|delayed_sip|test)|/v1beta1/(boats|overnight)");
    private static final Pattern CRYPTO = Pattern.compile("/v1beta3/crypto/(us|us-1|us-2|eu-1|bs-1)");
    private static final Pattern UPDATE = Pattern.compile(",\"u\":\"(\\w+)\"");

    public static Optional<SocketFeed> at(String path) {
        Matcher stocks = STOCKS.matcher(path);
        if (stocks.matches()) {
            return Optional.of(
                    new SocketFeed(Asset.STOCK, Objects.requireNonNullElse(stocks.group(1), stocks.group(2))));
        }
        Matcher crypto = CRYPTO.matcher(path);
        return crypto.matches() ? Optional.of(new SocketFeed(Asset.CRYPTO, crypto.group(1))) : Optional.empty();
    }

    /** Returns the time that this feed has reached. */
    long now(Settings settings) {
        return Nanos.of(settings.clock().instant()) - (name.equals("delayed_sip") ? 15 * Nanos.MINUTE : 0);
    }

    /** Returns a channel's messages that fall due after {@code after} and by {@code now}, by symbol and then time. */
    List<Row> messages(Market market, String channel, Set<String> subscribed, long after, long now) {
        Set<String> symbols = new TreeSet<>(subscribed);
        if (symbols.remove("*")) {
            symbols.addAll(asset == Asset.STOCK ? Instrument.wellKnownStocks() : List.of("BTC/USD", "ETH/USD"));
        }
        boolean minuteEnded = now / Nanos.MINUTE > after / Nanos.MINUTE;
        List<Row> messages = new ArrayList<>();
        for (String symbol : symbols) {
            switch (channel) {
                case "trades" ->
                    rows(market, "TRADES", "", symbol, after + 1, now, now).forEach(row -> trade(row, messages));
                case "quotes" ->
                    rows(market, "QUOTES", "", symbol, after + 1, now, now)
                            .forEach(row -> messages.add(message("q", row)));
                case "bars", "lulds" ->
                    rows(market, "BARS", "1Min", symbol, after + 1 - Nanos.MINUTE, now - Nanos.MINUTE, now)
                            .forEach(row -> messages.add(channel.equals("bars") ? message("b", row) : band(row)));
                case "dailyBars" -> {
                    if (minuteEnded) {
                        rows(market, "BARS", "1Day", symbol, asset.startOf(asset.dateOf(now)), now, now)
                                .forEach(row -> messages.add(message("d", row)));
                    }
                }
                default -> {}
            }
        }
        return messages;
    }

    private List<Row> rows(Market market, String kind, String timeframe, String symbol, long from, long to, long now) {
        Map<String, String> parameters = new HashMap<>();
        if (asset == Asset.STOCK) {
            parameters.put(
                    "feed",
                    switch (name) {
                        case "sip", "delayed_sip" -> "sip";
                        case "boats", "overnight" -> "boats";
                        default -> "iex";
                    });
        }
        if (!timeframe.isEmpty()) {
            parameters.put("timeframe", timeframe);
        }
        RowRequest query = new RowRequestParser(
                        Route.valueOf(asset.name() + "_" + kind), parameters, Nanos.toInstant(now))
                .parse(List.of(symbol), Nanos.toInstant(from), Nanos.toInstant(to));
        List<Row> rows = new ArrayList<>();
        market.series(query, symbol).scan(query.span(), rows::add);
        return rows;
    }

    /** A live trade never carries {@code u}. One that history shows as void is followed by its cancel. */
    private static void trade(Row row, List<Row> messages) {
        Matcher update = UPDATE.matcher(row.json());
        if (!update.find()) {
            messages.add(message("t", row));
            return;
        }
        String fate = update.group(1);
        messages.add(message("t", new Row(row.key(), row.time(), 1, update.replaceFirst(""))));
        if (!fate.equals("corrected")) {
            ObjectNode cancel = ((ObjectNode) Json.parseLeniently(row.json())).retain("t", "i", "x", "p", "s", "z");
            cancel.put("a", fate.equals("canceled") ? "C" : "E");
            messages.add(message("x", new Row(row.key(), row.time(), 1, cancel.toString())));
        }
    }

    /** Five percent on each side of a minute's close. */
    private static Row band(Row bar) {
        double cents = 100 * Json.parseLeniently(bar.json()).path("c").asDouble();
        long time = bar.time() + Nanos.MINUTE;
        return message(
                "l",
                new Row(
                        bar.key(),
                        time,
                        1,
                        Json.write(Map.of(
                                "u",
                                Math.round(1.05 * cents) / 100.0,
                                "d",
                                Math.round(0.95 * cents) / 100.0,
                                "i",
                                "B",
                                "z",
                                "C",
                                "t",
                                Nanos.toInstant(time).toString()))));
    }

    private static Row message(String type, Row row) {
        String json = "{\"T\":\"" + type + "\",\"S\":\"" + row.key() + "\","
                + row.json().substring(1);
        return new Row(row.key(), row.time(), 1, json);
    }
}
