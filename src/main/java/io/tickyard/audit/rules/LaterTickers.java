package io.tickyard.audit.rules;

import io.tickyard.alpaca.FetchStats;
import io.tickyard.extract.screen.Periods;
import io.tickyard.market.Query;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.tables.coverage.Coverage;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds the days that a table holds under a later ticker of their company. A last day that Alpaca leaves out before a
 * rename goes to the new ticker, and to fetch it for the old one too would double it.
 *
 * @param bars raw ones, which tell a company under any name
 */
public record LaterTickers(Coverage coverage, DailyBars bars) {
    /** The new ticker's range begins where the old one's rows end, and so at most this long before a day that they lack. */
    private static final long REACH = Periods.LONGEST_GAP_IN_DAYS * TimeRange.DAY;

    /** Returns those of a stock table's findings that another ticker answers for. */
    public Set<Finding> answerFor(List<Finding> findings, FetchStats stats) throws InterruptedException {
        Map<LocalDate, List<Finding>> byDay = findings.stream()
                .filter(finding -> finding.kind() == Finding.Kind.MISSING_SESSION
                        && Claim.of(coverage.of(finding.symbol()), true).isNobodys(finding.date()))
                .collect(Collectors.groupingBy(Finding::date));
        Map<LocalDate, List<DailyBars.Need>> others = new HashMap<>();
        List<DailyBars.Need> needs = new ArrayList<>();
        byDay.forEach((day, ofDay) -> {
            List<DailyBars.Need> begun = begunShortlyBefore(day);
            others.put(day, begun);
            needs.addAll(begun);
            ofDay.stream().filter(any -> !begun.isEmpty()).forEach(finding -> needs.add(own(finding)));
        });
        Map<DailyBars.Need, Map<Long, DailyBars.Bar>> fetched = bars.fetch(needs, stats);
        Function<DailyBars.Need, Stream<DailyBars.Bar>> barOf =
                need -> Stream.ofNullable(fetched.getOrDefault(need, Map.of()).get(need.first()));
        Set<Finding> answered = new HashSet<>();
        others.forEach((day, begun) -> {
            Set<DailyBars.Bar> held = begun.stream().flatMap(barOf).collect(Collectors.toSet());
            byDay.getOrDefault(day, List.of()).stream()
                    .filter(finding -> barOf.apply(own(finding)).anyMatch(held::contains))
                    .forEach(answered::add);
        });
        return answered;
    }

    private List<DailyBars.Need> begunShortlyBefore(LocalDate day) {
        long noon = Claim.noon(day);
        return coverage.symbols().entrySet().stream()
                .flatMap(symbol -> symbol.getValue().securities().stream()
                        .filter(security -> security.ranges().contains(noon)
                                && !security.ranges().covers(new TimeRange(noon - REACH, noon)))
                        .map(security -> need(symbol.getKey(), security.asof(), day)))
                .toList();
    }

    private static DailyBars.Need own(Finding finding) {
        return need(finding.symbol(), Query.TICKER_ALONE, finding.date());
    }

    private static DailyBars.Need need(String symbol, String asof, LocalDate day) {
        return new DailyBars.Need(symbol, asof, day.toEpochDay(), day.toEpochDay());
    }
}
