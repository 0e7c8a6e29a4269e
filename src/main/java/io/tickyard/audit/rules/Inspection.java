package io.tickyard.audit.rules;

import io.tickyard.alpaca.FetchStats;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.sorting.KeyColumns;
import java.io.Serializable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The audit of some whole symbols, in a Spark task. It holds the sums of a bounded number of days, fetches their daily
 * bars together, and lets them go.
 *
 * @param read the scope with its neighbours
 * @param dailyBars null to make no request
 * @param findsStrays whether to find the days behind each jump, for a repair
 * @param most how many findings it keeps
 */
public record Inspection(
        AuditedRows subject,
        AuditScope scope,
        AuditScope read,
        Map<String, ClaimedRanges> claims,
        @Nullable DailyBars dailyBars,
        boolean findsStrays,
        long now,
        int most)
        implements Serializable {
    private static final int DAYS_AT_A_TIME = 100_000;

    /** A symbol costs about as much memory as so many days. */
    private static final int DAYS_A_SYMBOL = 10;

    /** No feed goes back so far, and a range may begin in any year. */
    private static final long EARLIEST = TimeRange.nanos(Instant.parse("2000-01-01T00:00:00Z"));

    /** What one inspection has come to. */
    public static final class Inspected implements Serializable {
        private static final long serialVersionUID = 1;

        public final ArrayList<Finding> findings = new ArrayList<>();
        public final ArrayList<Jump> jumps = new ArrayList<>();

        /** Of symbols with jumps, the days whose prices are on another basis than Alpaca's are now. */
        public final HashMap<String, Ranges> strays = new HashMap<>();

        public final ArrayList<String> seen = new ArrayList<>();

        /** The symbols of which Alpaca gave no daily bars, or flawed ones. */
        public final ArrayList<String> uncompared = new ArrayList<>();

        public long leftOut;
        public long requests;
        public long retries;
    }

    private record Waiting(SymbolAudit series, SessionAudit sessions, List<Jump> jumps, List<DailyBars.Need> needs) {
        Map<String, Map<Long, DailyBars.DailyBar>> byAsof(Map<DailyBars.Need, Map<Long, DailyBars.DailyBar>> fetched) {
            Map<String, Map<Long, DailyBars.DailyBar>> daily = new HashMap<>();
            needs.forEach(
                    need -> Optional.ofNullable(fetched.get(need)).ifPresent(bars -> daily.put(need.asof(), bars)));
            return daily;
        }
    }

    /** The rows must be by symbol and time. */
    public Inspected ofRows(Iterator<Batch> batches) throws InterruptedException {
        SymbolPass pass = new SymbolPass();
        SymbolAudit series = null;
        while (batches.hasNext()) {
            Batch batch = batches.next();
            KeyColumns keys = new KeyColumns(batch);
            RowColumns rows = new RowColumns(batch, subject.bars());
            for (int from = 0, to; from < batch.rows(); from = to) {
                to = keys.endOfSymbol(from, batch.rows());
                String symbol = keys.symbol(from);
                if (symbol == null) {
                    continue;
                } else if (series == null || !series.symbol().equals(symbol)) {
                    pass.end(series);
                    series = new SymbolAudit(symbol, subject, pass::keep);
                    pass.result.seen.add(symbol);
                }
                series.add(rows, from, to);
            }
        }
        pass.end(series);
        return pass.finish();
    }

    public Inspected ofSymbolsWithoutRows(List<String> symbols) throws InterruptedException {
        SymbolPass pass = new SymbolPass();
        for (String symbol : symbols) {
            pass.end(new SymbolAudit(symbol, subject, pass::keep));
        }
        return pass.finish();
    }

    private final class SymbolPass {
        private final Inspected result = new Inspected();
        private final FetchStats stats = new FetchStats();
        private final List<Waiting> waiting = new ArrayList<>();
        private long daysWaiting;

        void keep(Finding finding) {
            if (scope.has(finding) && hasRoom()) {
                result.findings.add(finding);
            }
        }

        private boolean hasRoom() {
            boolean room = result.findings.size() + result.jumps.size() < most;
            result.leftOut += room ? 0 : 1;
            return room;
        }

        void end(@Nullable SymbolAudit series) throws InterruptedException {
            if (series == null) {
                return;
            }
            series.end();
            String symbol = series.symbol();
            ClaimedRanges claim = claims.getOrDefault(symbol, ClaimedRanges.NONE);
            SessionAudit sessions = new SessionAudit(
                    series, subject, claim, read.of(symbol).within(Ranges.of(new TimeRange(EARLIEST, now))));
            List<Jump> jumps = subject.isOfStocks() && subject.days().fitsSessions()
                    ? Jump.in(series, claim).stream()
                            .filter(jump -> scope.of(symbol).touches(jump.times()))
                            .toList()
                    : List.of();
            List<DailyBars.Need> needs =
                    dailyBars == null ? List.of() : sessions.needs(findsStrays && !jumps.isEmpty());
            Waiting one = new Waiting(series, sessions, jumps, new ArrayList<>(needs));
            if (needs.isEmpty()) {
                judge(one, Map.of());
                return;
            }
            waiting.add(one);
            daysWaiting += DAYS_A_SYMBOL
                    + Math.max(
                            series.days().size(),
                            needs.stream()
                                    .mapToLong(need -> need.last() - need.first())
                                    .sum());
            if (daysWaiting >= DAYS_AT_A_TIME) {
                judgeWaiting();
            }
        }

        private void judgeWaiting() throws InterruptedException {
            if (dailyBars != null && !waiting.isEmpty()) {
                Map<DailyBars.Need, Map<Long, DailyBars.DailyBar>> fetched = dailyBars.fetch(
                        waiting.stream().flatMap(one -> one.needs.stream()).toList(), stats);
                List<DailyBars.Need> further = new ArrayList<>();
                for (Waiting one : waiting) {
                    one.sessions.needOfTheTicker(one.byAsof(fetched)).ifPresent(need -> {
                        one.needs.add(need);
                        further.add(need);
                    });
                }
                fetched.putAll(dailyBars.fetch(further, stats));
                waiting.forEach(one -> judge(one, fetched));
            }
            waiting.clear();
            daysWaiting = 0;
        }

        private void judge(Waiting one, Map<DailyBars.Need, Map<Long, DailyBars.DailyBar>> fetched) {
            Map<String, Map<Long, DailyBars.DailyBar>> daily = one.byAsof(fetched);
            if (daily.size() < one.needs.size()) {
                result.uncompared.add(one.series.symbol());
            }
            one.sessions.judge(daily);
            for (Jump jump : one.jumps) {
                if (hasRoom()) {
                    result.jumps.add(jump);
                }
            }
            if (findsStrays && !one.jumps.isEmpty()) {
                result.strays.put(one.series.symbol(), strays(one, daily));
            }
        }

        /** To fetch only the two days of a jump would move it along by a day. */
        private Ranges strays(Waiting one, Map<String, Map<Long, DailyBars.DailyBar>> daily) {
            return new Ranges(one.series.days().stream()
                    .filter(sum -> {
                        DailyBars.DailyBar bar = one.sessions.barOf(sum.day, daily);
                        return bar != null && Jump.factor(sum.close, bar.close()) > Jump.OTHER_BASIS;
                    })
                    .map(sum -> sum.day.range())
                    .toList());
        }

        Inspected finish() throws InterruptedException {
            judgeWaiting();
            result.requests = stats.requests();
            result.retries = stats.retries();
            return result;
        }
    }
}
