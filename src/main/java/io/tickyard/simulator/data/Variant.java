package io.tickyard.simulator;

import java.util.Currency;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The request parameters that change generated data: the feed, and factors for currency and adjustments. */
record Variant(String feed, String currency, double priceFactor, int sizeFactor) {
    private static final Map<String, Double> FEED_SHARES = Map.of("sip", 1.0, "iex", 0.03, "otc", 0.01, "boats", 0.005);
    private static final Map<String, Double> RATES = Map.of("USD", 1.0, "EUR", 0.9, "GBP", 0.8, "JPY", 150.0);
    private static final double OTHER_RATE = 2.5;
    private static final Map<String, Double> ADJUSTMENTS =
            Map.of("raw", 1.0, "split", 0.5, "dividend", 0.99, "spin-off", 0.95);

    static Variant parse(Map<String, String> parameters) {
        String feed = parameters.getOrDefault("feed", "sip");
        if (!FEED_SHARES.containsKey(feed)) {
            throw Refusal.invalid("feed", feed);
        }
        String currency = parameters.getOrDefault("currency", "USD");
        try {
            currency = Currency.getInstance(currency).getCurrencyCode();
        } catch (IllegalArgumentException e) {
            throw Refusal.invalid("currency", currency);
        }
        Set<String> adjustments = new TreeSet<>(
                List.of(parameters.getOrDefault("adjustment", "raw").split(",", -1)));
        if (adjustments.remove("all")) {
            adjustments.addAll(ADJUSTMENTS.keySet());
        }
        double priceFactor = RATES.getOrDefault(currency, OTHER_RATE);
        for (String adjustment : adjustments) {
            Double factor = ADJUSTMENTS.get(adjustment);
            if (factor == null) {
                throw Refusal.invalid("adjustment", adjustment);
            }
            priceFactor *= factor;
        }
        return new Variant(feed, currency, priceFactor, adjustments.contains("split") ? 2 : 1);
    }

    boolean isConsolidated() {
        return feed.equals("sip");
    }

    /** Returns how many of the consolidated tape's trades this feed sees. */
    int share(int trades) {
        return (int) Math.ceil(trades * FEED_SHARES.getOrDefault(feed, 1.0));
    }

    String exchanges() {
        return switch (feed) {
            case "iex" -> "V";
            case "otc" -> "U";
            case "boats" -> "B";
            default -> "DDDQQPNKZVJ";
        };
    }
}
