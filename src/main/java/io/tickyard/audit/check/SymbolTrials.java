package io.tickyard.audit.check;

import io.tickyard.alpaca.SingleRequests;
import io.tickyard.market.Dataset;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Query;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How Alpaca treats tickers: renamed ones, unknown ones, and those of corporate actions. */
record SymbolTrials(TrialClient alpaca, TrialQueries samples) {
    private static final long RENAMED = MarketCalendar.midnight(LocalDate.of(2022, 6, 9));
    private static final int DAYS_OF_THAT_WEEK = 5;

    /** FB became META on 9 June 2022. Under each name, as of a day on which it held, the whole week must come. */
    TrialVerdict asof() throws InterruptedException {
        List<TrialClient.JsonRow> asMeta = week("META", "2022-06-10");
        List<TrialClient.JsonRow> asFb = week("FB", "2022-06-06");
        if (asMeta.size() == DAYS_OF_THAT_WEEK && asMeta.equals(asFb)) {
            return TrialVerdict.holds(
                    "META as of 10 June 2022 and FB as of 6 June give the same " + DAYS_OF_THAT_WEEK + " daily bars");
        } else if (asMeta.isEmpty() && asFb.isEmpty()) {
            throw new TrialVerdict.NotTried("Alpaca has no bars of FB or META in June 2022");
        } else if (asMeta.size() == DAYS_OF_THAT_WEEK
                && week("FB", "-").stream().anyMatch(bar -> bar.time() >= RENAMED)) {
            throw new TrialVerdict.NotTried("Here FB goes on trading beside META, so there is no rename to follow");
        }
        return TrialVerdict.broken(
                "For 6 to 10 June 2022, META as of the 10th has " + asMeta.size() + " daily bars, and FB as of the 6th "
                        + asFb.size() + ". They should be the same " + DAYS_OF_THAT_WEEK);
    }

    /** Who had a ticker is told by its bars under {@code -}, so those must be the ones that traded under it, even under a former one. */
    TrialVerdict formerTicker() throws InterruptedException {
        List<TrialClient.JsonRow> whole = followedWeek();
        Map<Boolean, List<TrialClient.JsonRow>> byName =
                whole.stream().collect(Collectors.partitioningBy(bar -> bar.time() < RENAMED));

        List<TrialClient.JsonRow> traded = alpaca.rows(samples.stockBars("1Day", "2022-06-06", "2022-06-10")
                .withSymbols(List.of("FB", "META"))
                .withAsof(Query.TICKER_ALONE));
        return TrialClient.compare(
                "With asof -, FB up to 8 June 2022 and META from the 9th",
                Stream.of(true, false)
                        .flatMap(before -> byName.getOrDefault(before, List.of()).stream()
                                .map(bar -> new TrialClient.JsonRow(before ? "FB" : "META", bar.fields())))
                        .toList(),
                traded.stream()
                        .sorted(Comparator.comparing(TrialClient.JsonRow::key))
                        .toList());
    }

    /** Two names are taken for one security if their yearly bars are equal, also in the year of the rename. */
    TrialVerdict yearOfARename() throws InterruptedException {
        List<TrialClient.JsonRow> unused = followedWeek();
        Query year = samples.stockBars("12Month", "2022-01-01", "2022-12-31");
        List<TrialClient.JsonRow> asFb =
                withoutSymbol(alpaca.atLeast(1, year.withSymbols(List.of("FB")).withAsof("2022-06-06")));
        return TrialClient.compare(
                "For 2022, META as of 10 June beside FB as of the 6th",
                asFb,
                withoutSymbol(alpaca.rows(year.withSymbols(List.of("META")).withAsof("2022-06-10"))));
    }

    private List<TrialClient.JsonRow> followedWeek() throws InterruptedException {
        List<TrialClient.JsonRow> week = week("FB", "2022-06-06");
        if (week.size() != DAYS_OF_THAT_WEEK || !week.equals(week("META", "2022-06-10"))) {
            throw new TrialVerdict.NotTried("FB and META are not one security here, so there is no rename to follow");
        }
        return week;
    }

    private static List<TrialClient.JsonRow> withoutSymbol(List<TrialClient.JsonRow> bars) {
        return bars.stream()
                .map(bar -> new TrialClient.JsonRow("", bar.fields()))
                .toList();
    }

    /** Without their symbol. */
    private List<TrialClient.JsonRow> week(String symbol, String asof) throws InterruptedException {
        return withoutSymbol(alpaca.rows(samples.stockBars("1Day", "2022-06-06", "2022-06-10")
                .withSymbols(List.of(symbol))
                .withAsof(asof)));
    }

    TrialVerdict unknownSymbol() throws InterruptedException {
        return besideAKnownSymbol("ZZZZQ");
    }

    TrialVerdict invalidSymbol() throws InterruptedException {
        return besideAKnownSymbol("BF/B");
    }

    /** As with a symbol, it may be passed over, or refused by name. */
    TrialVerdict unknownUnderlying() throws InterruptedException {
        Query both = alpaca.query(
                        Dataset.OPTION_CONTRACTS, "underlyings", TrialQueries.STOCK + ",ZZZZQ", "status", "active")
                .withPaging(false, 1);
        TrialClient.TimedReply answer = alpaca.ask(both);
        if (answer.reply().status() == 401 || answer.reply().status() == 403) {
            throw new TrialVerdict.NotTried("The Trading API answered " + answer.describe());
        }
        return answer.isOk()
                ? TrialVerdict.holds("An unknown underlying is passed over, and not refused")
                : refusal(answer, "ZZZZQ", both);
    }

    /** Either is safe: that it is passed over, or that it is refused by name. */
    private TrialVerdict besideAKnownSymbol(String symbol) throws InterruptedException {
        List<TrialClient.JsonRow> alone = alpaca.atLeast(1, samples.days());
        Query both = samples.days().withSymbols(List.of(TrialQueries.STOCK, symbol));
        TrialClient.TimedReply answer = alpaca.ask(both);
        if (answer.isOk()) {
            return TrialClient.compare(
                    "Beside " + symbol + ", " + TrialQueries.STOCK,
                    alone,
                    alpaca.rows(both).stream()
                            .filter(row -> row.key().equals(TrialQueries.STOCK))
                            .toList());
        }
        return refusal(answer, symbol, both);
    }

    private static TrialVerdict refusal(TrialClient.TimedReply answer, String symbol, Query query) {
        boolean named = SingleRequests.blames(answer.reply(), symbol, query.symbols());
        return TrialVerdict.of(
                named,
                "A request with " + symbol + " got " + answer.describe()
                        + (named ? "" : ". That does not name the symbol in the expected way"));
    }

    /** Each end of the range lies between the ex-date of one of Apple's dividends and its payment. */
    TrialVerdict actions() throws InterruptedException {
        String first = "2023-02-13";
        String last = "2023-11-13";
        List<TrialClient.JsonRow> actions = alpaca.atLeast(
                1, alpaca.query(Dataset.CORPORATE_ACTIONS, "symbols", TrialQueries.STOCK, "start", first, "end", last));
        return actions.stream()
                .filter(action -> {
                    String processed = action.fields().path("process_date").asText();
                    return processed.compareTo(first) < 0
                            || processed.compareTo(last) > 0
                            || !action.fields().toString().contains('"' + TrialQueries.STOCK + '"');
                })
                .findFirst()
                .map(action -> TrialVerdict.broken(
                        "A request for " + TrialQueries.STOCK + " from " + first + " to " + last + " gave " + action))
                .orElseGet(() -> TrialVerdict.holds(
                        actions.size() + " actions name the ticker, and have their process_date in the range"));
    }
}
