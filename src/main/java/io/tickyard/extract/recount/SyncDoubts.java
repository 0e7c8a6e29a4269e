package io.tickyard.extract.recount;

import io.tickyard.errors.WarningCode;
import io.tickyard.extract.screen.Anomalies;
import io.tickyard.extract.screen.AwaitedDays;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Ranges;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.Doubt;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Works out the doubts of the ranges that a job has fetched: what it has seen itself, and the table's gaps that are still there.
 *
 * @param before the table's coverage
 * @param confirms whether an audit has asked, so that a gap which is no longer recent is settled
 */
public record SyncDoubts(Coverage before, Anomalies seen, Map<String, Recount> recounts, long now, boolean confirms) {
    /**
     * What was fetched, with its doubts. The next sync asks again for those that are new or recent.
     *
     * @param askedFor where the job was told to fetch again, so that nothing is owed if the table's rows have stayed
     */
    public Coverage.Holding addTo(String symbol, Coverage.Holding fetched, Ranges askedFor) {
        Recount recount = recounts.getOrDefault(symbol, Recount.NOTHING);
        List<Doubt> known = before.of(symbol).doubts();
        Ranges held = fetched.held();
        Ranges kept =
                new Ranges(recount.kept().stream().map(seen.periods()::named).toList()).within(held);
        List<Doubt> found = new ArrayList<>(gaps(symbol, held.minus(kept), recount.arrived()));
        seen.flaws()
                .forEach((code, symbols) -> found.add(open(
                        code,
                        symbols.getOrDefault(symbol, Ranges.NONE).within(held).minus(kept))));
        found.add(open(WarningCode.HISTORY_KEPT, kept));
        List<Doubt> doubts = Doubt.joined(found.stream().flatMap(doubt -> dated(doubt, known)));
        if (doubts.isEmpty()) {
            return fetched;
        }
        Coverage.Holding doubted = (kept.isEmpty() ? fetched : fetched.withRows()).doubting(doubts);
        Ranges firstSeen = doubted.doubted(
                doubt -> doubt.code() == WarningCode.SESSIONS_MISSING && doubt.stands() && doubt.since() == now);
        Ranges justKept = doubted.doubted(
                doubt -> doubt.code() == WarningCode.HISTORY_KEPT && doubt.since() >= AwaitedDays.sinceOf(now));
        return doubted.unsettling(seen.late(symbol).plus(firstSeen).plus(justKept.minus(askedFor)));
    }

    /** A gap that is fetched by itself has no busy neighbours to show it, so it stays until rows have come. */
    private List<Doubt> gaps(String symbol, Ranges held, Ranges arrived) {
        Coverage.Holding earlier = before.of(symbol);
        Ranges closed = seen.missing(symbol, true)
                .plus(earlier.doubted(doubt ->
                                doubt.code() == WarningCode.SESSIONS_MISSING && doubt.state() != Doubt.State.AWAITED)
                        .minus(arrived))
                .within(held);
        Ranges stillAwaited =
                new Ranges(earlier.doubted(doubt -> doubt.state() == Doubt.State.AWAITED).minus(arrived).list().stream()
                        .filter(range -> seen.awaited().has(symbol, range))
                        .toList());
        Ranges confirmed = earlier.doubted(doubt -> !doubt.stands())
                .plus(
                        confirms
                                ? closed.minus(Ranges.from(MarketCalendar.midnight(AwaitedDays.sinceOf(now))))
                                : Ranges.NONE)
                .within(closed);
        return List.of(
                open(WarningCode.SESSIONS_MISSING, closed.minus(confirmed)),
                Doubt.seen(WarningCode.SESSIONS_MISSING, confirmed, Doubt.State.CONFIRMED, now),
                Doubt.seen(
                        WarningCode.SESSIONS_MISSING,
                        seen.missing(symbol, false)
                                .plus(stillAwaited)
                                .within(held)
                                .minus(closed),
                        Doubt.State.AWAITED,
                        now));
    }

    private Doubt open(WarningCode code, Ranges ranges) {
        return Doubt.seen(code, ranges, Doubt.State.OPEN, now);
    }

    /** Its parts, each as old as the doubt that the table had of it. */
    private static Stream<Doubt> dated(Doubt doubt, List<Doubt> known) {
        List<Doubt> parts = new ArrayList<>();
        Ranges fresh = doubt.ranges();
        for (Doubt old : known) {
            if (old.code() == doubt.code()) {
                parts.add(new Doubt(
                        doubt.code(), fresh.within(old.ranges()), doubt.state(), old.since(), doubt.askedAt()));
                fresh = fresh.minus(old.ranges());
            }
        }
        parts.add(doubt.in(fresh));
        return parts.stream();
    }
}
