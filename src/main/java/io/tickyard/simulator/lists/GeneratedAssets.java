package io.tickyard.simulator.lists;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.simulator.data.Asset;
import io.tickyard.simulator.data.Market;
import io.tickyard.simulator.data.Noise;
import io.tickyard.simulator.data.Row;
import io.tickyard.simulator.data.Security;
import io.tickyard.simulator.data.Series;
import io.tickyard.simulator.data.Span;
import io.tickyard.simulator.data.Stocks;
import io.tickyard.simulator.replies.Json;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Predicate;

/**
 * The generated stocks, with an OTC stock and some of the entries that the data routes refuse; the companies of the
 * listings, each under its latest ticker; and a few crypto pairs.
 */
record GeneratedAssets(Market market, long now) implements Series<Row> {
    private static final List<String> EXCHANGES = List.of("NASDAQ", "NASDAQ", "NYSE", "ARCA", "AMEX", "BATS");
    private static final List<String> PLACEHOLDERS = List.of("003CVR016", "5326esc96", "D012219", "ZZGONE_DELISTED");

    static String id(String name) {
        return UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString();
    }

    @Override
    public boolean scan(Span span, Predicate<Row> sink) {
        List<ObjectNode> assets = new ArrayList<>();
        int count = market.settings().listedStocks();
        Stocks.listed(count)
                .filter(ticker -> market.listings().holders(ticker).isEmpty())
                .forEach(ticker -> assets.add(stock(ticker, ticker, true)));
        if (count > 0) {
            assets.add(stock("OTCF", "OTCF", true).put("exchange", "OTC"));
            PLACEHOLDERS.forEach(entry -> assets.add(stock(entry, entry, false)));
        }
        LocalDate today = Asset.STOCK.dateOf(now);
        for (Security security : market.listings().securities()) {
            security.latestTicker(today)
                    .ifPresent(ticker -> assets.add(stock(security.seed(), ticker, security.has(ticker, today))));
        }
        for (String pair : List.of("BTC/USD", "ETH/USD", "LTC/USD")) {
            assets.add(asset(pair, pair, true, "crypto", "CRYPTO")
                    .put("min_order_size", "0.000016")
                    .put("min_trade_increment", "0.000000001")
                    .put("price_increment", "0.01"));
        }
        return assets.stream().allMatch(asset -> sink.test(new Row("", span.from(), 1, asset.toString())));
    }

    private static ObjectNode stock(String seed, String ticker, boolean active) {
        Noise noise = new Noise(0).at(seed);
        ObjectNode stock = asset(seed, ticker, active, "us_equity", EXCHANGES.get(noise.below(0, EXCHANGES.size())))
                .put("borrow_status", active ? "easy_to_borrow" : "hard_to_borrow")
                .put("margin_requirement_long", "30")
                .put("margin_requirement_short", "100");
        if (noise.oneIn(1, 2)) {
            stock.withArrayProperty("attributes").add("has_options").add("overnight_tradable");
        }
        return stock;
    }

    private static ObjectNode asset(String seed, String symbol, boolean active, String assetClass, String exchange) {
        ObjectNode asset = Json.MAPPER
                .createObjectNode()
                .put("id", id(seed))
                .put("class", assetClass)
                .put("exchange", exchange)
                .put("symbol", symbol)
                .put("name", "Simulated " + symbol)
                .put("status", active ? "active" : "inactive");
        List.of("tradable", "marginable", "shortable", "fractionable").forEach(field -> asset.put(field, active));
        asset.putArray("attributes");
        return asset;
    }
}
