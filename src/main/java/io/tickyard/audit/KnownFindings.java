package io.tickyard.audit;

import com.fasterxml.jackson.core.type.TypeReference;
import com.google.common.util.concurrent.Striped;
import io.tickyard.audit.rules.AuditScope;
import io.tickyard.audit.rules.Finding;
import io.tickyard.storage.tables.KeptFile;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.Lock;
import java.util.stream.Collectors;
import org.apache.iceberg.Table;
import org.springframework.stereotype.Component;

/** What audits have found in each table and not seen mended, so that it can be shown, and is not fetched again and again. */
@Component
final class KnownFindings {
    private static final KeptFile<List<Finding>> FILE = new KeptFile<>("findings-1", new TypeReference<>() {});

    private final Striped<Lock> turns = Striped.lock(64);

    /** By symbol and day. */
    List<Finding> of(Table table) {
        Lock turn = turns.get(table.location());
        turn.lock();
        try {
            return FILE.read(table).orElse(List.of());
        } finally {
            turn.unlock();
        }
    }

    /** The same findings, each with the outcome that it got when it was just as it is now. */
    List<Finding> recall(Table table, List<Finding> findings) {
        Map<Finding, Finding> known = of(table).stream()
                .collect(Collectors.toMap(finding -> finding.with(null), finding -> finding, (one, other) -> one));
        return findings.stream()
                .map(finding -> known.getOrDefault(finding, finding))
                .toList();
    }

    /**
     * Puts an audit's findings in the place of earlier ones.
     *
     * @param asked whether Alpaca was asked, and answered in full. If not, those that only Alpaca shows stay
     */
    void replace(Table table, AuditScope scope, List<Finding> findings, boolean asked) throws IOException {
        Lock turn = turns.get(table.location());
        turn.lock();
        try {
            List<Finding> earlier = of(table);
            Map<Finding.FaultKey, Finding> all = new HashMap<>();
            findings.stream()
                    .filter(finding -> finding.outcome() != Finding.RepairOutcome.REPAIRED)
                    .forEach(finding -> all.put(finding.place(), finding));
            earlier.stream()
                    .filter(finding -> !scope.has(finding) || (finding.needsAlpaca() && !asked))
                    .forEach(finding -> all.put(finding.place(), finding));
            List<Finding> now = all.values().stream().sorted(Finding.ORDER).toList();
            if (!now.equals(earlier)) {
                FILE.write(table, now);
            }
        } finally {
            turn.unlock();
        }
    }
}
