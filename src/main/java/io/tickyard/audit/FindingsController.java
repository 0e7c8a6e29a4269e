package io.tickyard.audit;

import io.tickyard.audit.rules.Finding;
import io.tickyard.market.Symbols;
import io.tickyard.market.TimeRange;
import io.tickyard.platform.web.Paging;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The route that shows what audits have found in a table. */
@RestController
class FindingsController {
    private static final int MOST_A_SYMBOL = 1000;

    private final Tables tables;
    private final KnownFindings known;

    record TableFindings(
            String table,
            Map<String, Long> counts,
            List<SymbolFindings> symbols,
            @Nullable String nextPageToken) {}

    record SymbolFindings(String symbol, int count, List<FindingView> findings) {}

    /**
     * A finding, by its trading day.
     *
     * @param outcome null until a repair has fetched it again
     */
    record FindingView(
            LocalDate date,
            Finding.FindingKind kind,
            Instant from,
            Instant to,
            String detail,
            @Nullable String outcome) {
        static FindingView of(Finding finding) {
            return new FindingView(
                    finding.date(),
                    finding.kind(),
                    TimeRange.instant(finding.times().start()),
                    TimeRange.instant(finding.times().end()),
                    finding.detail(),
                    Objects.toString(finding.outcome(), null));
        }
    }

    FindingsController(Tables tables, KnownFindings known) {
        this.tables = tables;
        this.known = known;
    }

    @GetMapping("/tables/{name}/findings")
    TableFindings getFindings(
            @PathVariable String name,
            @RequestParam(defaultValue = "") String symbols,
            @RequestParam(defaultValue = "") String prefix,
            @RequestParam(required = false) @Nullable Integer limit,
            @RequestParam(defaultValue = "") String pageToken) {
        TableName table = TableName.parse("table", name);
        Paging page = new Paging(prefix, limit, pageToken);
        Set<String> only = Set.copyOf(Symbols.spellings(symbols));
        List<Finding> all = known.of(tables.load(table));
        List<SymbolFindings> lines = new ArrayList<>();
        all.stream()
                .collect(Collectors.groupingBy(Finding::symbol, TreeMap::new, Collectors.toList()))
                .forEach((symbol, its) -> {
                    if ((only.isEmpty() || only.contains(symbol)) && page.takes(symbol)) {
                        lines.add(new SymbolFindings(
                                symbol,
                                its.size(),
                                its.stream()
                                        .skip(Math.max(0, its.size() - MOST_A_SYMBOL))
                                        .map(FindingView::of)
                                        .toList()));
                    }
                });
        return new TableFindings(
                table.text(),
                all.stream()
                        .collect(Collectors.groupingBy(
                                finding -> finding.kind().name(), TreeMap::new, Collectors.counting())),
                lines,
                page.nextPageToken());
    }
}
