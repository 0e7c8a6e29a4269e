package io.tickyard.extract.screen;

import com.google.common.collect.Iterables;
import io.tickyard.market.TimeRange;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sums one symbol's rows up by period as they come in order of time, and keeps only the runs of periods between which there
 * may be a gap. Extractions and audits both find gaps by it.
 */
public final class PeriodTrail {
    private final Periods periods;
    private final List<ScreenSummary.PeriodRun> runs = new ArrayList<>();
    private long period;
    private long periodEnd = Long.MIN_VALUE;
    private long weight;

    public PeriodTrail(Periods periods) {
        this.periods = periods;
    }

    /**
     * Takes the next row, with its {@link Periods#weight}.
     *
     * @param time {@code Long.MIN_VALUE} if it has none
     */
    public void add(long time, long itsWeight) {
        if (time > periodEnd) {
            leave(false);
            period = periods.at(time);
            periodEnd = periods.range(period).end();
            weight = 0;
        }
        weight += itsWeight;
    }

    /** Call it once, after the last row. */
    public void end() {
        leave(true);
    }

    /** A slice's first and last periods may have more of their weight in another slice. */
    private void leave(boolean isLast) {
        if (periodEnd == Long.MIN_VALUE) {
            return;
        }
        ScreenSummary.PeriodRun latest = Iterables.getLast(runs, null);
        if (latest == null || mayBeAGapAfter(latest, isLast)) {
            runs.add(new ScreenSummary.PeriodRun(period, weight, period, weight));
        } else {
            runs.set(
                    runs.size() - 1, new ScreenSummary.PeriodRun(latest.first(), latest.firstWeight(), period, weight));
        }
    }

    private boolean mayBeAGapAfter(ScreenSummary.PeriodRun latest, boolean isLast) {
        return period > latest.last() + 1
                && (periods.isBusy(latest.lastWeight())
                        || latest.last() == runs.get(0).first())
                && (periods.isBusy(weight) || isLast)
                && !periods.gapBetween(latest.last(), period).isEmpty();
    }

    List<ScreenSummary.PeriodRun> runs() {
        return runs;
    }

    /** Whether it begins late, or ends early, with a busy period. */
    boolean fallsShortOf(TimeRange slice) {
        return !runs.isEmpty()
                && ((periods.isBusy(runs.get(0).firstWeight())
                                && !periods.gapBefore(runs.get(0).first(), slice)
                                        .isEmpty())
                        || (periods.isBusy(weight)
                                && !periods.gapAfter(period, slice).isEmpty()));
    }

    /** The times without rows between busy periods, given that it has seen all of the symbol's rows. */
    public List<TimeRange> gaps() {
        return IntStream.range(1, runs.size())
                .filter(i -> periods.isBusy(runs.get(i - 1).lastWeight())
                        && periods.isBusy(runs.get(i).firstWeight()))
                .mapToObj(i -> new TimeRange(
                        periods.range(runs.get(i - 1).last()).end() + 1,
                        periods.range(runs.get(i).first()).start() - 1))
                .toList();
    }
}
