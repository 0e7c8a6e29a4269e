package io.tickyard.audit;

import com.google.common.collect.Maps;
import io.tickyard.audit.rules.Finding;
import io.tickyard.extract.Refetcher;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.storage.tables.coverage.Coverage;
import io.tickyard.storage.tables.coverage.HeldSecurity;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What to fetch again for an audit's findings, and what has then become of them.
 *
 * @param asof under which days that are no held security's are fetched; null for today
 */
record Repair(Refetcher.Days days, @Nullable String asof) {
    /** Empty if every finding has an outcome already. */
    static Optional<Repair> of(Auditor.Report report, Audited table) {

        Coverage coverage = table.table().coverage();
        Map<String, List<TimeRange>> wanted = new HashMap<>();
        Map<String, List<TimeRange>> suspect = new HashMap<>();
        for (Finding finding : report.findings()) {
            if (finding.kind().condemnsRows()) {
                // A finding's times are to the microsecond.
                suspect.computeIfAbsent(finding.symbol(), first -> new ArrayList<>())
                        .add(new TimeRange(
                                finding.times().start(), finding.times().end() + 999));
            }
            if (finding.outcome() == null) {
                wanted.computeIfAbsent(finding.symbol(), first -> new ArrayList<>())
                        .addAll(affected(finding, report, table).list());
            }
        }
        String asof = wanted.keySet().stream()
                .flatMap(symbol -> coverage.of(symbol).securities().stream())
                .map(HeldSecurity::asof)
                .max(Comparator.naturalOrder())
                .orElse(null);
        return wanted.isEmpty()
                ? Optional.empty()
                : Optional.of(new Repair(new Refetcher.Days(joined(wanted), joined(suspect)), asof));
    }

    /** Whole days, but no part of one that the table has never held. */
    private static Ranges affected(Finding finding, Auditor.Report report, Audited table) {
        Ranges held = table.table().coverage().of(finding.symbol()).held();
        Ranges days = Ranges.of(table.subject().days().wholeDays(finding.times()));
        Ranges strays = finding.kind() == Finding.Kind.UNEXPLAINED_JUMP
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
    List<Finding> outcomes(List<Finding> before, Auditor.Report after, Map<String, Ranges> kept) {
        Map<Finding.Place, Finding> earlier =
                before.stream().collect(Collectors.toMap(Finding::place, finding -> finding, (one, other) -> one));
        List<Finding> all = new ArrayList<>();
        for (Finding finding : after.findings()) {
            Finding was = earlier.get(finding.place());
            if (kept.getOrDefault(finding.symbol(), Ranges.NONE).touches(finding.times())) {
                all.add(finding.with(Finding.Outcome.KEPT));
            } else if ((was != null && was.outcome() == null) || wasFetchedWhole(finding)) {
                all.add(finding.with(Finding.Outcome.CONFIRMED));
            } else {
                all.add(finding.with(was == null ? null : was.outcome()));
            }
        }
        Set<Finding.Place> remaining =
                after.findings().stream().map(Finding::place).collect(Collectors.toSet());
        for (Finding finding : before) {
            if (!days.wanted().containsKey(finding.symbol())) {
                all.add(finding);
            } else if (!remaining.contains(finding.place())) {
                all.add(after.whole() ? finding.with(Finding.Outcome.REPAIRED) : finding);
            }
        }
        all.sort(Finding.ORDER);
        return all;
    }

    private boolean wasFetchedWhole(Finding finding) {
        return days.wanted().getOrDefault(finding.symbol(), Ranges.NONE).covers(finding.times());
    }
}
