package io.tickyard.extract;

import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.alpaca.AlpacaSettings;
import io.tickyard.alpaca.FetchStats;
import io.tickyard.alpaca.FetchSummary;
import io.tickyard.alpaca.planning.HeldRows;
import io.tickyard.alpaca.planning.Planner;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.actions.AlpacaLookups;
import io.tickyard.extract.sync.ExtractPlan;
import io.tickyard.extract.sync.HeldRowCounter;
import io.tickyard.extract.sync.Holes;
import io.tickyard.extract.sync.NameWarnings;
import io.tickyard.extract.sync.SyncRules;
import io.tickyard.extract.universe.Members;
import io.tickyard.extract.universe.UniverseLister;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.securities.Placement;
import io.tickyard.securities.Securities;
import io.tickyard.securities.WantedSecurities;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.commits.WriteMode;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.warehouse.Folder;
import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/**
 * Works out what an extraction has to fetch: its universe's symbols, whose rows those mean, what its table lacks of them,
 * and the slices. A job keeps the symbols and the plan in staging, so that each of its runs reads the same.
 */
@Component
final class ExtractPlanner {
    private static final String UNIVERSE = "universe.json";

    private final Tables tables;
    private final HeldRowCounter counts;
    private final SyncRules rules;
    private final Securities securities;
    private final Clock clock;
    private final long mostRequests;

    /**
     * A plan, and what it was made from.
     *
     * @param before what the table held; nothing for files and for an overwrite
     * @param alpaca as of when it was made
     * @param unsettledFrom the first timestamp whose row may yet change
     */
    record Revision(ExtractPlan plan, Holes holes, Coverage before, AlpacaLookups alpaca, long unsettledFrom) {}

    ExtractPlanner(
            Tables tables,
            HeldRowCounter counts,
            SyncRules rules,
            Securities securities,
            Clock clock,
            @Value("${tickyard.jobs.max-planned-requests:5000000}") long mostRequests) {
        this.tables = tables;
        this.counts = counts;
        this.rules = rules;
        this.securities = securities;
        this.clock = clock;
        this.mostRequests = mostRequests;
    }

    static boolean hasPlanned(ExtractRun run) throws IOException {
        return run.job().staging().has(planFile(run));
    }

    private static String planFile(ExtractRun run) {
        return run.asked().table().isPresent() ? "table-plan.json" : "plan.json";
    }

    /** Reads the run's universe and plan from staging. It lists a universe that is not there yet. */
    Planning begin(ExtractRun given) throws IOException, InterruptedException {
        AlpacaLookups alpaca =
                lookups(given.asked(), given.from().settings(), given.progress().planning());
        Folder staging = given.job().staging();
        Extraction listed = given.asked();
        if (listed.universe() != null) {
            Optional<Members> stored = staging.readJson(UNIVERSE, Members.class);
            listed = stored.isPresent() ? listed.with(stored.get()) : list(listed, alpaca);
            if (stored.isEmpty()) {
                empty(staging, listed);
            }
            given.progress().listed(listed.members());
        }
        return new Planning(
                new ExtractRun(given.job(), given.from(), listed, given.progress(), given.only()),
                alpaca,
                staging.readJson(planFile(given), ExtractPlan.class).orElse(null));
    }

    AlpacaLookups lookups(Extraction asked, AlpacaSettings settings, FetchStats stats) {
        return rules.lookups(
                AlpacaClient.of(settings),
                stats,
                asked.isSync() ? asked.table().orElseThrow().table() : null);
    }

    /** With the symbols of its universe, as Alpaca lists them now. */
    Extraction list(Extraction asked, AlpacaLookups alpaca) throws InterruptedException {
        if (asked.universe() == null) {
            return asked;
        }
        Coverage held = asked.isSync() && !asked.query().untilExpiry()
                ? tables.coverage(asked.table().orElseThrow().table())
                : Coverage.NONE;
        return asked.with(UniverseLister.list(alpaca, asked.universe(), asked.query(), held));
    }

    /** Leaves only the universe. Slices without their plan belong to some other cut of the work. */
    private static void empty(Folder staging, Extraction listed) throws IOException {
        if (staging.list().stream().map(Folder.Entry::name).toList().equals(List.of(UNIVERSE))) {
            return;
        }
        staging.delete();
        if (listed.members() != null) {
            staging.writeJson(UNIVERSE, listed.members());
        }
    }

    /** What a job would lack, as far as that is known without asking Alpaca who had the tickers. It stores nothing. */
    Holes foresee(Extraction listed, long readUntil, AlpacaLookups alpaca) throws InterruptedException {
        if (!listed.isSync()) {
            return Holes.whole(listed.query(), null, readUntil);
        }
        Coverage held = tables.coverage(listed.table().orElseThrow().table());
        Placement placement =
                listed.asked(tables).map(whose -> securities.guess(whose, held)).orElse(null);
        Function<String, Ranges> wanted = listed.wanted(held, placement, readUntil, TimeRange.nanos(clock.instant()));
        return Holes.in(held, listed.query(), placement, wanted, Long.MAX_VALUE, Set.of(), alpaca);
    }

    HeldRows heldRows(Extraction asked, Coverage held) {
        return asked.table().map(output -> counts.of(output.table(), held)).orElse(HeldRows.NONE);
    }

    void refuseIfOver(long requests) {
        if (requests > mostRequests) {
            throw new TickyardException(
                    ErrorCode.LIMIT_EXCEEDED,
                    "This would take about " + requests + " requests to Alpaca, and the limit for a job is "
                            + mostRequests + " (tickyard.jobs.max-planned-requests). Split it by symbols or by time.");
        }
    }

    /** The planning of one run. */
    final class Planning {
        private final ExtractRun run;
        private final AlpacaLookups lookups;
        private final Planner slicer;
        private @Nullable ExtractPlan stored;

        private Planning(ExtractRun run, AlpacaLookups lookups, @Nullable ExtractPlan stored) {
            this.run = run;
            this.lookups = lookups;
            this.slicer = new Planner(lookups.client(), lookups.stats(), clock.instant());
            this.stored = stored;
        }

        /** With its universe listed. */
        ExtractRun run() {
            return run;
        }

        Optional<ExtractPlan> stored() {
            return Optional.ofNullable(stored);
        }

        /**
         * Makes the plan, or brings it up to date with the table, and stores it.
         *
         * @param moved the symbols whose prices have shown that they are stale
         */
        Revision revise(Set<String> moved) throws IOException, InterruptedException {
            Extraction asked = run.asked();
            Query query = asked.query();
            ExtractPlan plan = stored;
            if (plan == null) {
                empty(run.job().staging(), asked);
                plan = ExtractPlan.empty(slicer.readableEnd(query), clock.instant());
            }
            AlpacaLookups alpaca = lookups.at(clock.instant());
            Coverage before = asked.table()
                    .filter(output -> output.mode() != WriteMode.OVERWRITE)
                    .map(output -> tables.coverage(output.table()))
                    .orElse(Coverage.NONE);
            Placement placement = place(asked.isSync() ? before : Coverage.NONE);
            Holes holes = asked.isSync()
                    ? Holes.in(
                            before,
                            query,
                            placement,
                            run.wanted(before, placement, plan),
                            plan.basesSince(),
                            moved,
                            alpaca)
                    : Holes.whole(query, placement, plan.readUntil());
            plan = plan.revised(holes, asked.table().isEmpty(), slicer, heldRows(asked, before));
            refuseIfOver(plan.plan().requests());
            run.job().staging().writeJson(planFile(run), plan);
            stored = plan;
            return new Revision(plan, holes, before, alpaca, rules.unsettledFrom(query, plan.plannedAt()));
        }

        /** Null unless the rows are of stocks that have to be told apart. */
        private @Nullable Placement place(Coverage table) throws InterruptedException {
            Refetcher.RefetchedDays only = run.only();
            WantedSecurities asked = run.asked()
                    .asked(tables)
                    .map(all -> only == null ? all : all.only(only.wanted()))
                    .orElse(null);
            return asked == null ? null : securities.place(asked, table, lookups.client(), lookups.stats());
        }

        /**
         * Tells of the tickers whose rows the run has not simply added to those before them.
         *
         * @param covered what the fetched rows vouch for
         */
        List<Warning> nameWarnings(Revision revision, Coverage covered, FetchSummary found)
                throws InterruptedException {
            Placement placement = revision.holes.placement();
            if (placement == null) {
                return List.of();
            }
            WantedSecurities nobody =
                    WantedSecurities.of(run.asked().query().withSymbols(List.of()), WantedSecurities.Purpose.READ);
            return new NameWarnings(
                            placement, revision.before, covered, found, securities.guess(nobody, revision.before))
                    .all(run.asked().members() != null, revision.alpaca);
        }
    }
}
