package io.tickyard.extract;

import io.tickyard.engine.write.TableOutput;
import io.tickyard.extract.fetch.ExtractProgress;
import io.tickyard.extract.screen.AwaitedDays;
import io.tickyard.extract.sync.ExtractPlan;
import io.tickyard.extract.universe.Members;
import io.tickyard.jobs.JobContext;
import io.tickyard.market.Ranges;
import io.tickyard.platform.Upstream;
import io.tickyard.securities.Placement;
import io.tickyard.storage.tables.coverage.Coverage;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One run of one extraction's job.
 *
 * @param only null unless a refetch is of some days alone
 */
record ExtractRun(
        JobContext job,
        Upstream from,
        Extraction asked,
        ExtractProgress progress,
        Refetcher.@Nullable RefetchedDays only) {

    /** Has the job show this run's progress from now on. */
    static ExtractRun begin(JobContext job, Upstream from, Extraction asked, Refetcher.@Nullable RefetchedDays only) {
        ExtractProgress progress = new ExtractProgress(job.earlier());
        job.showProgress().accept(progress);
        return new ExtractRun(job, from, asked, progress, only);
    }

    /** Fails unless the rows go to a table. */
    TableOutput output() {
        return asked.table().orElseThrow();
    }

    Map<String, String> metadata() {
        return asked.metadata(job.source());
    }

    AwaitedDays awaited(long now, Coverage table) {
        Members members = asked.members();
        return asked.isSync() && only == null && !asked.query().untilExpiry()
                ? new AwaitedDays(
                        AwaitedDays.sinceOf(now),
                        symbol -> members == null || !members.hasEnded(symbol),
                        symbol -> table.of(symbol).ceded())
                : AwaitedDays.NOTHING;
    }

    Function<String, Ranges> wanted(Coverage table, @Nullable Placement placement, ExtractPlan plan) {
        Function<String, Ranges> all = asked.wanted(table, placement, plan.readUntil(), plan.plannedAt());
        Refetcher.RefetchedDays days = only;
        return days == null || placement != null
                ? all
                : symbol -> all.apply(symbol).within(days.wanted().getOrDefault(symbol, Ranges.NONE));
    }
}
