package io.tickyard.audit;

import io.tickyard.alpaca.AlpacaCalendar;
import io.tickyard.alpaca.AlpacaClient;
import io.tickyard.audit.rules.AuditScope;
import io.tickyard.audit.rules.ClaimedRanges;
import io.tickyard.audit.rules.DailyBars;
import io.tickyard.audit.rules.Finding;
import io.tickyard.audit.rules.Inspection;
import io.tickyard.audit.rules.Jump;
import io.tickyard.engine.SparkEngine;
import io.tickyard.engine.scan.SeriesTasks;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.extract.actions.PriceChange;
import io.tickyard.extract.actions.PriceChanges;
import io.tickyard.extract.sync.SyncRules;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.market.AssetClass;
import io.tickyard.market.Dataset;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Parameter;
import io.tickyard.market.Query;
import io.tickyard.market.Ranges;
import io.tickyard.market.ReadMode;
import io.tickyard.market.TimeRange;
import io.tickyard.market.Timeframe;
import io.tickyard.market.TradingDays;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.tables.RowKind;
import java.io.IOException;
import java.time.Clock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Reads a table once, on Spark, and says what is wrong with it. */
@Component
final class Auditor {
    static final int MOST_FINDINGS = 250_000;

    private final SparkEngine spark;
    private final Upstream upstream;
    private final SyncRules rules;
    private final Clock clock;

    /**
     * What one reading has found.
     *
     * @param strays see {@link Inspection.Inspected#strays}
     * @param limits what it could not look at, each as a sentence
     * @param asked whether it could ask Alpaca
     * @param whole false if it may have passed over a finding that another reading would make
     */
    record AuditReport(
            List<Finding> findings, Map<String, Ranges> strays, List<String> limits, boolean asked, boolean whole) {}

    Auditor(SparkEngine spark, Upstream upstream, SyncRules rules, Clock clock) {
        this.spark = spark;
        this.upstream = upstream;
        this.rules = rules;
        this.clock = clock;
    }

    AuditReport audit(AuditedTable given, AuditRequest request, AuditScope scope, AuditProgress progress)
            throws IOException, InterruptedException {
        List<String> limits = new ArrayList<>();
        boolean asks = mayAsk(given, request, limits);
        AuditedTable table = asks && given.subject().days().market() != AssetClass.CRYPTO
                ? given.by(calendar(given, scope, progress))
                : given;
        AuditScope read = scope.withNeighbours(table.subject());
        Map<String, ClaimedRanges> claims = table.claims(scope);
        int tasks = spark.cores();
        Inspection inspection = new Inspection(
                table.subject(),
                scope,
                read,
                claims,
                asks ? dailyBars(table, limits) : null,
                request.repairs(),
                TimeRange.nanos(clock.instant()),
                MOST_FINDINGS / tasks);

        List<Inspection.Inspected> results = new ArrayList<>(
                spark.mapPartitions(SeriesTasks.read(spark, table.read(read), tasks), inspection::ofRows));
        Set<String> seen =
                results.stream().flatMap(result -> result.seen.stream()).collect(Collectors.toSet());
        results.add(inspection.ofSymbolsWithoutRows(claims.keySet().stream()
                .filter(symbol -> !seen.contains(symbol))
                .sorted()
                .toList()));
        results.forEach(result -> progress.add(result.requests, result.retries));

        List<Finding> findings = new ArrayList<>();
        Map<String, Ranges> strays = new HashMap<>();
        for (Inspection.Inspected result : results) {
            findings.addAll(result.findings);
            strays.putAll(result.strays);
        }

        List<String> mishaps = limitsOf(results);
        findings.addAll(judge(
                results.stream().flatMap(result -> result.jumps.stream()).toList(), table, asks, progress, mishaps));
        findings.sort(Finding.ORDER);
        limits.addAll(mishaps);
        if (seen.isEmpty() && findings.isEmpty() && !request.isOfLatest()) {
            limits.add("The table has no rows of these symbols in this range.");
        } else if (RowKind.of(table.table().table()).records().isPresent()) {
            unknown(table.symbols(request), seen, claims).ifPresent(limits::add);
        }
        return new AuditReport(findings, strays, limits, asks, mishaps.isEmpty());
    }

    private static Optional<String> unknown(List<String> symbols, Set<String> seen, Map<String, ClaimedRanges> claims) {
        List<String> unknown = symbols.stream()
                .filter(symbol -> !seen.contains(symbol) && !claims.containsKey(symbol))
                .toList();
        return unknown.isEmpty()
                ? Optional.empty()
                : Optional.of("The table has nothing to audit of " + Warning.some(unknown) + ".");
    }

    private boolean mayAsk(AuditedTable table, AuditRequest request, List<String> limits) {
        boolean lacksKeys = table.subject().days().market() != AssetClass.CRYPTO
                && !upstream.settings().credentials().isComplete();
        if (lacksKeys && !request.isOffline()) {
            limits.add("Alpaca's keys are missing, so this audit was made as with offline.");
        }
        return !lacksKeys && !request.isOffline();
    }

    private MarketCalendar calendar(AuditedTable table, AuditScope scope, AuditProgress progress)
            throws InterruptedException {
        long now = TimeRange.nanos(clock.instant());
        TimeRange ever = new TimeRange(TimeRange.midnight(LocalDate.of(2015, 1, 1), table.zone()), now);
        Ranges held = new Ranges(table.table().coverage().held().values().stream()
                .distinct()
                .flatMap(ranges -> ranges.span().stream())
                .toList());
        Optional<TimeRange> span = scope.selection()
                .times()
                .within(Ranges.of(held.span().orElse(ever)))
                .span();
        return span.isEmpty()
                ? MarketCalendar.RULES
                : AlpacaCalendar.orRules(upstream.settings(), span.get(), progress.lookups());
    }

    private @Nullable DailyBars dailyBars(AuditedTable table, List<String> limits) {
        Query origin = table.origin();
        TradingDays days = table.subject().days();
        if (!days.fitsSessions()) {
            limits.add("Bars of this width do not keep to trading days, so only the bars themselves were looked at.");
            return null;
        } else if (origin == null) {
            limits.add(
                    "The rows are not from the Alpaca that this service reads, so no day was held against its daily bar.");
            return null;
        }
        Query daily = origin.asBars(Timeframe.DAY);
        for (Parameter kept : List.of(Parameter.ADJUSTMENT, Parameter.CURRENCY)) {
            String value = origin.parameters().get(kept);
            daily = value == null ? daily : daily.with(kept, value);
        }
        return new DailyBars(upstream.settings(), daily);
    }

    private List<Finding> judge(
            List<Jump> jumps, AuditedTable table, boolean asks, AuditProgress progress, List<String> limits)
            throws InterruptedException {
        if (asks && !jumps.isEmpty()) {
            try {
                Function<String, List<PriceChange>> actions = actions(jumps, table, progress);
                return jumps.stream()
                        .flatMap(jump -> jump.judge(table.subject(), actions.apply(jump.symbol())).stream())
                        .toList();
            } catch (TickyardException e) {
                if (e.code().kind() != ErrorCode.Kind.USER) {
                    throw e;
                }
                limits.add("Jumps could not be held against corporate actions. " + e.reason());
            }
        }
        return jumps.stream()
                .flatMap(jump -> jump.judgeUnasked(table.subject()).stream())
                .toList();
    }

    private Function<String, List<PriceChange>> actions(List<Jump> jumps, AuditedTable table, AuditProgress progress)
            throws InterruptedException {
        long since =
                jumps.stream().mapToLong(jump -> jump.times().start()).min().orElseThrow();
        Query stocks = new Query(
                Dataset.STOCKS_BARS,
                jumps.stream().map(Jump::symbol).distinct().sorted().toList(),
                new TimeRange(since, since),
                Map.of(
                        Parameter.ASOF,
                        LocalDate.ofInstant(clock.instant(), table.zone()).toString()),
                ReadMode.DROPMALFORMED);
        return PriceChanges.read(
                rules.lookups(AlpacaClient.of(upstream.settings()), progress.lookups(), null),
                stocks,
                table.table().coverage())::ofAnyHolder;
    }

    private static List<String> limitsOf(List<Inspection.Inspected> results) {
        List<String> limits = new ArrayList<>();
        long leftOut = results.stream().mapToLong(result -> result.leftOut).sum();
        if (leftOut > 0) {
            limits.add(leftOut + " more findings were left out: the tasks of an audit share room for " + MOST_FINDINGS
                    + ". Audit fewer symbols or days at a time.");
        }
        List<String> uncompared =
                results.stream().flatMap(result -> result.uncompared.stream()).toList();
        if (!uncompared.isEmpty()) {
            limits.add("Alpaca refused the daily bars of " + Warning.some(uncompared)
                    + ", or sent malformed ones, so their days were not held against them.");
        }
        return limits;
    }
}
