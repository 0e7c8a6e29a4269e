package io.tickyard.extract.fetch;

import io.tickyard.alpaca.FetchStats;
import io.tickyard.extract.universe.Members;
import io.tickyard.jobs.Progress;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Adds the planner's requests and the tasks' reports up to a job's progress. */
public final class ExtractProgress implements Supplier<Progress> {
    /** The rest is for publishing. */
    private static final double SHARE_OF_FETCHING = 0.99;

    private static final double PAGES_THAT_SHOW_THE_PACE = 20;

    private final long begun = System.currentTimeMillis();
    private final Progress earlier;
    private final FetchStats planning = new FetchStats();
    private final Map<Long, TaskProgress.TaskReport> attempts = new HashMap<>();
    private final Map<Integer, TaskProgress.TaskReport> tasks = new HashMap<>();
    private @Nullable Forecast forecast;
    private Progress.@Nullable UniverseSize universe;
    private long plannedPages;
    private long startedAt;

    public ExtractProgress(Progress earlier) {
        this.earlier = earlier;
        this.universe = earlier.universe();
    }

    /** When this run of the job began, in milliseconds. */
    long begun() {
        return begun;
    }

    public FetchStats planning() {
        return planning;
    }

    public synchronized void listed(@Nullable Members members) {
        universe = members == null ? null : members.size();
    }

    synchronized void planned(long pages, Forecast planForecast) {
        plannedPages = pages;
        forecast = planForecast;
        startedAt = System.nanoTime();
    }

    /** Every attempt's requests count, but only the latest attempt's rows. */
    synchronized void heard(TaskProgress.TaskReport report) {
        attempts.put(report.attempt(), report);
        tasks.merge(report.task(), report, (old, fresh) -> fresh.attempt() >= old.attempt() ? fresh : old);
    }

    @Override
    public synchronized Progress get() {
        Collection<TaskProgress.TaskReport> latest = tasks.values();
        double pages =
                latest.stream().mapToDouble(TaskProgress.TaskReport::pages).sum();
        double fresh = pages
                - latest.stream()
                        .mapToDouble(TaskProgress.TaskReport::resumedPages)
                        .sum();
        return new Progress(
                latest.isEmpty()
                        ? earlier.fraction()
                        : Math.floor(1e4 * SHARE_OF_FETCHING * pages / plannedPages) / 1e4,
                latest.isEmpty()
                        ? earlier.rows()
                        : latest.stream()
                                .mapToLong(TaskProgress.TaskReport::rows)
                                .sum(),
                earlier.requests()
                        + planning.requests()
                        + attempts.values().stream()
                                .mapToLong(TaskProgress.TaskReport::requests)
                                .sum(),
                earlier.retries()
                        + planning.retries()
                        + attempts.values().stream()
                                .mapToLong(TaskProgress.TaskReport::retries)
                                .sum(),
                forecast == null ? null : (Long) (long) Math.ceil(secondsLeft(forecast, plannedPages - pages, fresh)),
                latest.stream()
                        .map(TaskProgress.TaskReport::waiting)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .or(planning::waiting)
                        .orElse(null),
                universe);
    }

    /** The forecast knows that the first burst will not last; the pace so far knows of other jobs. */
    private double secondsLeft(Forecast expected, double pagesLeft, double pagesFetched) {
        double byPace = pagesFetched < PAGES_THAT_SHOW_THE_PACE
                ? 0
                : pagesLeft * (System.nanoTime() - startedAt) / 1e9 / pagesFetched;
        return Math.max(byPace, expected.seconds(pagesLeft));
    }
}
