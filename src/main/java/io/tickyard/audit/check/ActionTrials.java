package io.tickyard.audit.check;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.market.Dataset;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What the terms of corporate actions mean, and what they do to adjusted bars. All trials share one page of the actions of
 * last year's last quarter, and the daily bars of some of their stocks. Single actions can be listed wrongly, so most decide.
 */
record ActionTrials(TrialClient alpaca, TrialQueries samples) {
    private static final String STOCK_DIVIDENDS = "stock_dividends";
    private static final String SPIN_OFFS = "spin_offs";
    private static final int MOST_OF_A_TYPE = 30;

    /** Adjusted prices are rounded, so under this one their ratios say little. */
    private static final double LEAST_PRICE = 5;

    private static final double ROUNDING = 0.003;

    /** A cash dividend can share the day of a stock dividend. */
    private static final double CASH_BESIDE = 0.015;

    /** @param step by how much more than its ex-date the day before has been divided */
    private record Seen(TrialClient.JsonRow action, double step) {
        boolean isApplied() {
            return step > 1 + ROUNDING;
        }

        @Override
        public String toString() {
            return String.format(Locale.ROOT, "earlier prices are divided by %.4f for %s", step, action);
        }
    }

    /** A rate above 1 is the multiplier, and any other the part that is added. */
    TrialVerdict stockDividends() throws InterruptedException {
        return most(
                "stock dividends that adjusted bars show have the size that Tickyard reads from their rate",
                seen(STOCK_DIVIDENDS, "all").stream().filter(Seen::isApplied).toList(),
                one -> {
                    double rate = one.action.fields().path("rate").asDouble();
                    return Math.abs(one.step / (rate > 1 ? rate : 1 + rate) - 1) < CASH_BESIDE;
                });
    }

    TrialVerdict capitalGains() throws InterruptedException {
        return most(
                "capital gains have their amount in long_term_rate and short_term_rate",
                actions("capital_gains_distributions").toList(),
                gain -> gain.fields().path("long_term_rate").asDouble()
                                + gain.fields().path("short_term_rate").asDouble()
                        > 0);
    }

    TrialVerdict spinOffs() throws InterruptedException {
        List<Seen> others = seen(STOCK_DIVIDENDS, "spin-off");
        TrialVerdict applied = most(
                "spin-offs lower the earlier prices of adjustment=spin-off",
                seen(SPIN_OFFS, "spin-off"),
                Seen::isApplied);
        return others.isEmpty()
                ? applied
                : applied.and(most("stock dividends leave them alone", others, one -> !one.isApplied()));
    }

    TrialVerdict all() throws InterruptedException {
        List<Seen> inAll = seen(SPIN_OFFS, "all");
        TrialVerdict spinOffs = most(
                "spin-offs lower earlier prices as far with adjustment=all as with spin-off",
                seen(SPIN_OFFS, "spin-off").stream().filter(Seen::isApplied).toList(),
                alone -> inAll.stream()
                        .anyMatch(one -> one.action.equals(alone.action) && one.step > alone.step * (1 - ROUNDING)));
        return most(
                        "stock dividends lower the earlier prices of adjustment=all",
                        seen(STOCK_DIVIDENDS, "all"),
                        Seen::isApplied)
                .and(spinOffs);
    }

    /** Apple has paid a dividend within the quarter, so its bars are adjusted. */
    TrialVerdict oneRatio() throws InterruptedException {
        Map<String, JsonNode> raw = bars(TrialQueries.STOCK, "raw");
        for (Map.Entry<String, JsonNode> adjusted : adjustedBars().entrySet()) {
            JsonNode own = raw.getOrDefault(adjusted.getKey(), adjusted.getValue());
            double ratio = close(adjusted.getValue()) / close(own);
            // Each of two prices can be half a cent off.
            if (Stream.of("o", "h", "l")
                    .anyMatch(price -> Math.abs(adjusted.getValue().path(price).asDouble()
                                    - ratio * own.path(price).asDouble())
                            > 0.012)) {
                return TrialVerdict.broken(
                        "The prices of " + adjusted.getValue() + " are no one multiple of the raw " + own);
            }
        }
        return TrialVerdict.holds(
                "In each of " + raw.size() + " adjusted daily bars, all prices are one multiple of the raw ones");
    }

    /** The first bar is asked for alone, in a range that ends before the actions for which it is adjusted. */
    TrialVerdict sameInAnyRange() throws InterruptedException {
        TrialClient.JsonRow first = new TrialClient.JsonRow(
                TrialQueries.STOCK, adjustedBars().firstEntry().getValue());
        return TrialClient.compare(
                "Asked for again, and alone, an adjusted bar",
                List.of(first),
                alpaca.rows(barsOf("all")
                        .withSymbols(List.of(TrialQueries.STOCK))
                        .withRange(new TimeRange(first.time() - TimeRange.MINUTE, first.time() + TimeRange.MINUTE))));
    }

    private NavigableMap<String, JsonNode> adjustedBars() throws InterruptedException {
        NavigableMap<String, JsonNode> adjusted = bars(TrialQueries.STOCK, "all");
        if (adjusted.isEmpty() || adjusted.equals(bars(TrialQueries.STOCK, "raw"))) {
            throw new TrialVerdict.NotTried(
                    "No bar of " + TrialQueries.STOCK + " in the last quarter of " + year() + " is adjusted");
        }
        return adjusted;
    }

    private <T> TrialVerdict most(String claim, List<T> cases, Predicate<T> holds) {
        if (cases.isEmpty()) {
            throw new TrialVerdict.NotTried("The last quarter of " + year() + " has nothing to show whether " + claim);
        }
        List<T> against = cases.stream().filter(holds.negate()).toList();
        return TrialVerdict.of(
                2 * against.size() <= cases.size(),
                (cases.size() - against.size()) + " of " + cases.size() + " " + claim
                        + (against.isEmpty() ? "" : ", but not this: " + against.get(0)));
    }

    /** The actions of a type that have bars on both sides. */
    private List<Seen> seen(String type, String adjustment) throws InterruptedException {
        List<Seen> seen = new ArrayList<>();
        for (TrialClient.JsonRow action : sample(type)) {
            NavigableMap<String, JsonNode> raw = bars(symbol(action), "raw");
            Map<String, JsonNode> adjusted = bars(symbol(action), adjustment);
            raw.keySet().retainAll(adjusted.keySet());
            String exDate = action.fields().path("ex_date").asText();
            Map.Entry<String, JsonNode> before = raw.lowerEntry(exDate);
            Map.Entry<String, JsonNode> after = raw.ceilingEntry(exDate);
            if (before != null && after != null && close(before.getValue()) / ratio(before, adjusted) >= LEAST_PRICE) {
                seen.add(new Seen(action, ratio(before, adjusted) / ratio(after, adjusted)));
            }
        }
        return seen;
    }

    private static double ratio(Map.Entry<String, JsonNode> raw, Map<String, JsonNode> adjusted) {
        return close(raw.getValue()) / close(adjusted.getOrDefault(raw.getKey(), raw.getValue()));
    }

    private static double close(JsonNode bar) {
        return bar.path("c").asDouble();
    }

    /** By date. */
    private NavigableMap<String, JsonNode> bars(String symbol, String adjustment) throws InterruptedException {
        NavigableMap<String, JsonNode> bars = new TreeMap<>();
        alpaca.rows(barsOf(adjustment)).stream()
                .filter(bar -> bar.key().equals(symbol))
                .forEach(bar -> bars.put(MarketCalendar.date(bar.time()).toString(), bar.fields()));
        return bars;
    }

    private Query barsOf(String adjustment) throws InterruptedException {
        TreeSet<String> symbols = new TreeSet<>(List.of(TrialQueries.STOCK));
        if (alpaca.ask(list()).isOk()) {
            Stream.concat(sample(STOCK_DIVIDENDS).stream(), sample(SPIN_OFFS).stream())
                    .map(ActionTrials::symbol)
                    .forEach(symbols::add);
        }
        return samples.stockBars("1Day", year() + "-09-01", year() + "-12-30")
                .withSymbols(List.copyOf(symbols))
                .with(Parameter.ADJUSTMENT, adjustment);
    }

    /** A ticker of five letters is mostly traded over the counter, and a longer one may be refused. */
    private List<TrialClient.JsonRow> sample(String type) throws InterruptedException {
        return actions(type)
                .filter(action -> symbol(action).matches("[A-Z]{1,4}"))
                .limit(MOST_OF_A_TYPE)
                .toList();
    }

    private static String symbol(TrialClient.JsonRow action) {
        return action.fields()
                .path(action.key().equals(SPIN_OFFS) ? "source_symbol" : "symbol")
                .asText();
    }

    private Stream<TrialClient.JsonRow> actions(String type) throws InterruptedException {
        return alpaca.pages(list(), 1).get(0).stream()
                .filter(action -> action.key().equals(type));
    }

    private Query list() {
        return alpaca.query(
                Dataset.CORPORATE_ACTIONS,
                "types",
                "stock_dividend,spin_off,capital_gains_distribution",
                "start",
                year() + "-10-01",
                "end",
                year() + "-12-31");
    }

    private int year() {
        return LocalDate.ofInstant(alpaca.now(), ZoneOffset.UTC).getYear() - 1;
    }
}
