package io.tickyard.audit.check;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableMap;
import io.tickyard.candles.Conditions;
import io.tickyard.market.Dataset;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.TimeRange;
import java.time.LocalDate;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.unsafe.types.UTF8String;

/** Whether trades are as Tickyard stores them, and make Alpaca's bars by the rules that its candles follow. */
record TradeTrials(TrialClient alpaca, TrialQueries samples) {
    /** The tape has had fractions of a share since 2026, so it looks at a recent day. */
    TrialVerdict wholeSizes() throws InterruptedException {
        LocalDate day = MarketCalendar.RULES.tradingDayBefore(MarketCalendar.date(alpaca.now()));
        List<TrialClient.JsonRow> trades = alpaca.atLeast(
                1,
                alpaca.query(
                        Dataset.STOCKS_TRADES,
                        "symbols",
                        TrialQueries.STOCK,
                        "start",
                        day + " 11:00",
                        "end",
                        day + " 11:00:30"));
        List<TrialClient.JsonRow> bars = alpaca.rows(samples.stockBars("1Min", day + " 11:00", day + " 11:29"));
        return Stream.concat(
                        trades.stream().filter(trade -> !isWhole(trade, "s")),
                        bars.stream().filter(bar -> !isWhole(bar, "v")))
                .findFirst()
                .map(row -> TrialVerdict.broken(
                        "A size is no whole number, so Tickyard takes its row for malformed: " + row))
                .orElseGet(() -> TrialVerdict.holds(
                        trades.size() + " trades and " + bars.size() + " bars of " + day + " have whole sizes"));
    }

    /** Agilent has a trade that is known to have been canceled. No corrected one is known, so those show only by chance. */
    TrialVerdict voidTrades() throws InterruptedException {
        String instant = "2022-10-21T20:19:03.752176Z";
        List<TrialClient.JsonRow> known =
                alpaca.rows(alpaca.query(Dataset.STOCKS_TRADES, "symbols", "A", "start", instant, "end", instant));
        Set<String> marks = Stream.concat(known.stream(), alpaca.rows(samples.trades()).stream())
                .map(trade -> trade.fields().path("u").asText())
                .filter(mark -> !mark.isEmpty())
                .collect(Collectors.toCollection(TreeSet::new));
        if (!known.isEmpty()
                && known.stream()
                        .noneMatch(trade -> trade.fields().path("u").asText().equals("canceled"))) {
            return TrialVerdict.broken("A trade that was canceled is not marked so: " + known.get(0));
        } else if (marks.isEmpty()) {
            throw new TrialVerdict.NotTried("Alpaca sent no trade that was canceled or corrected");
        }
        return TrialVerdict.of(
                Set.of("canceled", "incorrect", "corrected").containsAll(marks),
                "History keeps such trades, and marks them in u as " + marks
                        + ". Tickyard knows canceled, incorrect and corrected");
    }

    private static boolean isWhole(TrialClient.JsonRow row, String field) {
        return row.fields().path(field).canConvertToExactIntegral();
    }

    TrialVerdict candles() throws InterruptedException {
        List<TrialClient.JsonRow> trades = alpaca.atLeast(1, samples.trades());
        List<TrialClient.JsonRow> bars = alpaca.atLeast(1, samples.minutes()).stream()
                .filter(bar -> samples.trades().range().contains(bar.time()))
                .toList();
        int withVoid = 0;
        for (TrialClient.JsonRow bar : bars) {
            List<TrialClient.JsonRow> all = trades.stream()
                    .filter(trade -> trade.time() / TimeRange.MINUTE == bar.time() / TimeRange.MINUTE)
                    .toList();
            List<String> differing = differences(
                    bar,
                    all.stream()
                            .filter(trade -> !Conditions.isVoid(
                                    text(trade.fields().path("u").asText())))
                            .toList());
            if (!differing.isEmpty() && !differences(bar, all).isEmpty()) {
                return TrialVerdict.broken(
                        all.size() + " trades give " + String.join(", ", differing) + ", but Alpaca's bar is " + bar);
            }
            withVoid += differing.isEmpty() ? 0 : 1;
        }
        if (bars.isEmpty()) {
            throw new TrialVerdict.NotTried("Alpaca has no bars for the minutes of these trades");
        }
        return TrialVerdict.holds(
                trades.size() + " trades give the prices, volume and count of Alpaca's " + bars.size() + " minute bars"
                        + (withVoid == 0
                                ? ""
                                : ". In " + withVoid
                                        + ", Alpaca still counts trades that were later cancelled, which candles leave out"));
    }

    private static List<String> differences(TrialClient.JsonRow bar, List<TrialClient.JsonRow> trades) {
        List<TrialClient.JsonRow> priced = having(Conditions.RANGE, trades);
        List<TrialClient.JsonRow> counted = having(Conditions.VOLUME, trades);
        if (priced.isEmpty()) {
            return List.of("no bar");
        }
        DoubleSummaryStatistics prices =
                priced.stream().mapToDouble(TradeTrials::price).summaryStatistics();
        Map<String, List<Double>> built = ImmutableMap.of(
                "o",
                pricesAt(priced.get(0).time(), priced),
                "h",
                List.of(prices.getMax()),
                "l",
                List.of(prices.getMin()),
                "c",
                pricesAt(priced.get(priced.size() - 1).time(), priced),
                "v",
                List.of(counted.stream()
                        .mapToDouble(trade -> trade.fields().path("s").asDouble())
                        .sum()),
                "n",
                List.of((double) counted.size()));
        return built.entrySet().stream()
                .filter(figure -> bar.fields().has(figure.getKey())
                        && figure.getValue().stream()
                                .noneMatch(value -> Math.abs(value
                                                - bar.fields()
                                                        .path(figure.getKey())
                                                        .asDouble())
                                        < 1e-4))
                .map(figure -> figure.getKey() + " " + figure.getValue().get(0))
                .toList();
    }

    /** Which of the trades of one instant came first is not known, so any of them may open or close the bar. */
    private static List<Double> pricesAt(long time, List<TrialClient.JsonRow> trades) {
        return trades.stream()
                .filter(trade -> trade.time() == time)
                .map(TradeTrials::price)
                .toList();
    }

    private static List<TrialClient.JsonRow> having(int effect, List<TrialClient.JsonRow> trades) {
        return trades.stream()
                .filter(trade -> {
                    String conditions = trade.fields()
                            .path("c")
                            .valueStream()
                            .map(JsonNode::asText)
                            .collect(Collectors.joining(","));
                    return (Conditions.effect(
                                            text(conditions),
                                            text(trade.fields().path("z").asText()),
                                            false)
                                    & effect)
                            != 0;
                })
                .toList();
    }

    private static double price(TrialClient.JsonRow trade) {
        return trade.fields().path("p").asDouble();
    }

    private static UTF8String text(String text) {
        return UTF8String.fromString(text);
    }
}
