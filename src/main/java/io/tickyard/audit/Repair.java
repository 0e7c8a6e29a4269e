package io.tickyard.audit;

import com.google.common.collect.Maps;
import io.tickyard.audit.rules.AuditScope;
import io.tickyard.audit.rules.Finding;
import io.tickyard.errors.WarningCode;
import io.tickyard.extract.Refetcher;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.tables.coverage.Doubt;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * What to fetch again for an audit's findings, and what has then become of them.
 */
record Repair(Refetcher.RefetchedDays days) {
    /** Empty if there is nothing to fetch. */
    static Optional<Repair> of(Auditor.AuditReport report, AuditedTable table, AuditScope scope, LocalDate today) {

        // Whose a recent day is that lies past its ticker's last row, the next syncs will tell.
        Predicate<Finding> due = finding -> finding.isUnsettled()
                && !(finding.isRecent(today) && table.claim(finding.symbol()).isNobodys(finding.date()));

        Map<String, List<TimeRange>> wanted = new HashMap<>();
        Map<String, List<TimeRange>> suspect = new HashMap<>();
        for (Finding finding : report.findings()) {
            if (finding.kind().condemnsRows()) {
                // A finding's times are to the microsecond.
                suspect.computeIfAbsent(finding.symbol(), first -> new ArrayList<>())
                        .add(new TimeRange(
                                finding.times().start(), finding.times().end() + 999));
            }
            if (due.test(finding)) {
                wanted.computeIfAbsent(finding.symbol(), first -> new ArrayList<>())
                        .addAll(affected(finding, report, table).list());
            }
        }
        // A gap that is no finding, such as a halt, is confirmed by asking too.
        table.table()
                .coverage()
                .symbols()
                .forEach((symbol, holding) -> holding
                        .doubted(doubt ->
                                doubt.code() == WarningCode.SESSIONS_MISSING && doubt.state() == Doubt.State.OPEN)
                        .list()
                        .stream()
                        .filter(scope.of(symbol)::touches)
                        .forEach(gap -> wanted.computeIfAbsent(symbol, first -> new ArrayList<>())
                                .add(gap)));
        return wanted.isEmpty()
                ? Optional.empty()
                : Optional.of(new Repair(new Refetcher.RefetchedDays(joined(wanted), joined(suspect))));
    }

    /** Whole days, but no part of one that the table has never held. */
    private static Ranges affected(Finding finding, Auditor.AuditReport report, AuditedTable table) {
        Ranges held = table.table().coverage().of(finding.symbol()).held();
        Ranges days = Ranges.of(table.subject().days().wholeDays(finding.times()));
        Ranges strays = finding.kind() == Finding.FindingKind.UNEXPLAINED_JUMP
                ? report.strays().getOrDefault(finding.symbol(), Ranges.NONE)
                : Ranges.NONE;
        // Adjusted prices that are on two bases may be so beyond the audited range too.
        Ranges all = days.plus(strays)
                .plus(!strays.isEmpty() && table.subject().isAdjustedFor("split") ? held : Ranges.NONE);
        return held.touches(finding.times()) ? all.within(held) : all;
    }

    private static Map<String, Ranges> joined(Map<String, List<TimeRange>> ranges) {
        return new HashMap<>(Maps.transformValues(ranges, Ranges::new));
    }

    /**
     * Every finding, with what has become of it.
     *
     * @param after what a second reading of the repaired symbols has found
     * @param kept where the table's rows stayed
     */
    List<Finding> outcomes(List<Finding> before, Auditor.AuditReport after, Map<String, Ranges> kept, LocalDate today) {
        Map<Finding.FaultKey, Finding> earlier =
                before.stream().collect(Collectors.toMap(Finding::place, finding -> finding, (one, other) -> one));
        List<Finding> all = new ArrayList<>();
        for (Finding finding : after.findings()) {
            Finding was = earlier.get(finding.place());
            if (kept.getOrDefault(finding.symbol(), Ranges.NONE).touches(finding.times())) {
                all.add(finding.tried(Finding.RepairOutcome.KEPT, today));
            } else if ((was != null && was.isUnsettled() && wanted(finding).touches(finding.times()))
                    || wanted(finding).covers(finding.times())) {
                all.add(finding.tried(Finding.RepairOutcome.CONFIRMED, today));
            } else {
                all.add(finding.with(was == null ? null : was.outcome()));
            }
        }
        Set<Finding.FaultKey> remaining =
                after.findings().stream().map(Finding::place).collect(Collectors.toSet());
        for (Finding finding : before) {
            if (!days.wanted().containsKey(finding.symbol())) {
                all.add(finding);
            } else if (!remaining.contains(finding.place())) {
                all.add(after.whole() ? finding.with(Finding.RepairOutcome.REPAIRED) : finding);
            }
        }
        all.sort(Finding.ORDER);
        return all;
    }

    private Ranges wanted(Finding finding) {
        return days.wanted().getOrDefault(finding.symbol(), Ranges.NONE);
    }
}
