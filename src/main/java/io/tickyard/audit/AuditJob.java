package io.tickyard.audit;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.Lists;
import io.tickyard.audit.rules.AuditScope;
import io.tickyard.audit.rules.Finding;
import io.tickyard.engine.Rows;
import io.tickyard.errors.WarningCode;
import io.tickyard.extract.Refetcher;
import io.tickyard.jobs.JobContext;
import io.tickyard.jobs.JobKind;
import io.tickyard.jobs.Outcome;
import io.tickyard.jobs.Outputs;
import io.tickyard.market.MarketCalendar;
import io.tickyard.market.Query;
import io.tickyard.platform.Upstream;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.Tables;
import java.io.IOException;
import java.time.Clock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Runs an audit: read, and for a repair fetch and read again. Its result has a row for each finding. */
@Component
final class AuditJob implements JobKind {
    static final String TYPE = "audit";

    private static final String PLAN = "repair.json";
    private static final List<ColumnSpec> COLUMNS = List.of(
            new ColumnSpec("symbol", ValueType.TEXT),
            new ColumnSpec("date", ValueType.DATE),
            new ColumnSpec("kind", ValueType.TEXT),
            new ColumnSpec("from", ValueType.TIMESTAMP),
            new ColumnSpec("to", ValueType.TIMESTAMP),
            new ColumnSpec("detail", ValueType.TEXT),
            new ColumnSpec("outcome", ValueType.TEXT));

    /** What else a sync warns of is here a finding, or an outcome. */
    private static final Set<WarningCode> PASSED_ON = Set.of(
            WarningCode.SYMBOLS_REJECTED,
            WarningCode.MALFORMED_RECORDS,
            WarningCode.SYMBOL_REUSED,
            WarningCode.HISTORY_KEPT);

    private final Tables tables;
    private final Auditor auditor;
    private final KnownFindings known;
    private final Refetcher refetcher;
    private final Outputs outputs;
    private final Upstream upstream;
    private final ObjectMapper json;
    private final Clock clock;

    AuditJob(
            Tables tables,
            Auditor auditor,
            KnownFindings known,
            Refetcher refetcher,
            Outputs outputs,
            Upstream upstream,
            ObjectMapper json,
            Clock clock) {
        this.tables = tables;
        this.auditor = auditor;
        this.known = known;
        this.refetcher = refetcher;
        this.outputs = outputs;
        this.upstream = upstream;
        this.json = json;
        this.clock = clock;
    }

    @Override
    public Set<String> types() {
        return Set.of(TYPE);
    }

    @Override
    public Outcome run(JobContext job) throws IOException, InterruptedException {
        AuditRequest request = json.readValue(job.request(), AuditRequest.class);
        AuditProgress progress = new AuditProgress(job.earlier(), request.repairs());
        job.showProgress().accept(progress);
        AuditedTable table = open(job, request);
        FirstReading begun = job.staging().readJson(PLAN, FirstReading.class).orElse(null);
        if (begun == null) {
            begun = begin(table, request, progress);
            if (begun.repair != null) {
                job.staging().writeJson(PLAN, begun);
            }
        }
        progress.hasRead();

        List<Outcome.Warning> warnings = new ArrayList<>();
        Auditor.AuditReport first = begun.report;
        List<Finding> findings = begun.repair == null
                ? first.findings()
                : repair(job, request, table.requireOrigin(), begun, progress, warnings);
        known.replace(table.table().table(), begun.scope, findings, first.asked() && first.whole());
        ofNew(first.findings(), findings).ifPresent(warnings::add);
        if (!first.limits().isEmpty()) {
            warnings.add(new Outcome.Warning(WarningCode.AUDIT_PARTIAL, String.join(" ", first.limits())));
        }
        return new Outcome(
                outputs.write(job, Rows.Few.of(COLUMNS, Lists.transform(findings, AuditJob::row))), warnings, null);
    }

    /**
     * The first reading. It is stored before anything is fetched, so a resumed job still knows what it has mended.
     *
     * @param repair null if there is nothing to fetch
     */
    record FirstReading(
            AuditScope scope,
            Auditor.AuditReport report,
            @Nullable Repair repair) {}

    private AuditedTable open(JobContext job, AuditRequest request) throws IOException {
        OpenSnapshot table = job.held().register(tables.open(request.tableName()));
        return AuditedTable.of(table, request, upstream.source(), clock.instant())
                .sampled(request);
    }

    private FirstReading begin(AuditedTable table, AuditRequest request, AuditProgress progress)
            throws IOException, InterruptedException {
        AuditScope scope = table.scope(request, known.of(table.table().table()), clock.instant());
        Auditor.AuditReport found = auditor.audit(table, request, scope, progress);
        Auditor.AuditReport report = new Auditor.AuditReport(
                known.recall(table.table().table(), found.findings()),
                found.strays(),
                found.limits(),
                found.asked(),
                found.whole());
        return new FirstReading(
                scope,
                report,
                request.repairs() ? Repair.of(report, table, scope, today()).orElse(null) : null);
    }

    private List<Finding> repair(
            JobContext job,
            AuditRequest request,
            Query origin,
            FirstReading begun,
            AuditProgress progress,
            List<Outcome.Warning> warnings)
            throws IOException, InterruptedException {
        Repair repair = Objects.requireNonNull(begun.repair);
        Refetcher.Refetched done = refetcher.run(job, request.tableName(), origin, repair.days(), progress::follow);
        done.warnings().stream()
                .filter(warning -> warning.code() instanceof WarningCode code && PASSED_ON.contains(code))
                .forEach(warnings::add);
        Auditor.AuditReport again = auditor.audit(
                open(job, request),
                request,
                begun.scope.only(repair.days().wanted().keySet()),
                progress);
        if (!again.whole()) {
            warnings.add(new Outcome.Warning(
                    WarningCode.AUDIT_PARTIAL,
                    "After the repair, so that some outcomes are not known: " + String.join(" ", again.limits())));
        }
        return repair.outcomes(begun.report.findings(), again, done.kept(), today());
    }

    private LocalDate today() {
        return MarketCalendar.date(clock.instant());
    }

    /** Says nothing of what was mended, nor of what an earlier repair has settled, so a nightly audit speaks up once. */
    private static Optional<Outcome.Warning> ofNew(List<Finding> first, List<Finding> findings) {
        Set<Finding> settled = first.stream()
                .filter(finding -> finding.outcome() != null)
                .map(finding -> finding.with(finding.outcome()))
                .collect(Collectors.toSet());
        List<Finding> open = findings.stream()
                .filter(finding -> finding.outcome() != Finding.RepairOutcome.REPAIRED
                        && !settled.contains(finding.with(finding.outcome())))
                .toList();
        if (open.isEmpty()) {
            return Optional.empty();
        }
        Map<Finding.FindingKind, Long> counts =
                open.stream().collect(Collectors.groupingBy(Finding::kind, TreeMap::new, Collectors.counting()));
        return Optional.of(new Outcome.Warning(
                WarningCode.AUDIT_FINDINGS,
                "The table has "
                        + counts.entrySet().stream()
                                .map(kind -> kind.getValue() + " " + kind.getKey())
                                .collect(Collectors.joining(", "))
                        + ", of "
                        + Outcome.Warning.some(
                                open.stream().map(Finding::symbol).distinct().toList())
                        + ". The job's result lists them."));
    }

    private static List<@Nullable Object> row(Finding finding) {
        return Arrays.asList(
                finding.symbol(),
                finding.date().toEpochDay(),
                finding.kind(),
                Bounds.micros(finding.times().start()),
                Bounds.micros(finding.times().end()),
                finding.detail(),
                finding.outcome());
    }
}
