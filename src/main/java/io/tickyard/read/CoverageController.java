package io.tickyard.read;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.google.common.collect.Maps;
import io.tickyard.market.Aliases;
import io.tickyard.market.Dataset;
import io.tickyard.market.Ranges;
import io.tickyard.market.TimeRange;
import io.tickyard.platform.web.Paging;
import io.tickyard.storage.results.SymbolReport;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.TableView;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.coverage.Coverage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The route that says what a table holds. */
@RestController
class CoverageController {
    private final Tables tables;

    record TableCoverage(
            String table,
            @Nullable String snapshotId,
            CoverageSummary summary,
            List<SymbolCoverage> symbols,
            @Nullable String nextPageToken) {}

    record CoverageSummary(
            int symbols, int empty, int withHoles, @Nullable CoveredRange span) {}

    /**
     * What a table holds of one symbol.
     *
     * @param unsettled where it has rows that the next sync fetches again
     * @param empty whether Alpaca had no row in any of its ranges
     * @param elsewhere by another ticker of the same company, the ranges whose rows are under that
     */
    record SymbolCoverage(
            String symbol,
            List<CoveredRange> ranges,
            List<CoveredRange> unsettled,
            boolean empty,
            List<CoveredSecurity> securities,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, List<CoveredRange>> elsewhere) {}

    record CoveredSecurity(String asof, List<CoveredRange> ranges) {}

    record CoveredRange(String start, String end) {}

    CoverageController(Tables tables) {
        this.tables = tables;
    }

    @GetMapping("/tables/{name}/coverage")
    TableCoverage getCoverage(
            @PathVariable String name,
            @RequestParam(defaultValue = "") String symbol,
            @RequestParam(defaultValue = "") String prefix,
            @RequestParam(required = false) @Nullable Integer limit,
            @RequestParam(defaultValue = "") String pageToken) {
        TableName parsed = TableName.parse("table", name);
        Paging page = new Paging(prefix, limit, pageToken);
        try (OpenSnapshot table = tables.open(parsed)) {
            Dataset times = Dataset.ofLabel(RowKind.of(table.table()).dataset()).orElse(Dataset.STOCKS_BARS);
            Map<String, Coverage.Holding> held = Maps.filterEntries(
                    table.coverage().symbols(),
                    one -> !one.getValue().known().isEmpty()
                            && !(one.getValue().empty() && Aliases.isOne(one.getKey())));
            String only = symbol.isBlank() ? null : SymbolReport.spellingOf(symbol, held.keySet());
            List<SymbolCoverage> lines = new ArrayList<>();
            held.forEach((its, holding) -> {
                if ((only == null || only.equals(its)) && page.takes(its)) {
                    lines.add(line(its, holding, times));
                }
            });
            return new TableCoverage(
                    parsed.text(),
                    table.snapshot().map(TableView::idOf).orElse(null),
                    summary(held.values(), times),
                    lines,
                    page.nextPageToken());
        }
    }

    private static CoverageSummary summary(Collection<Coverage.Holding> holdings, Dataset times) {
        Optional<TimeRange> span = new Ranges(holdings.stream()
                        .flatMap(holding -> holding.known().span().stream())
                        .distinct()
                        .toList())
                .span();
        return new CoverageSummary(
                holdings.size(),
                (int) holdings.stream().filter(Coverage.Holding::empty).count(),
                (int) holdings.stream()
                        .filter(holding -> holding.known().list().size() > 1)
                        .count(),
                span.map(range -> text(range, times)).orElse(null));
    }

    private static SymbolCoverage line(String symbol, Coverage.Holding holding, Dataset times) {
        return new SymbolCoverage(
                symbol,
                texts(holding.complete(), times),
                texts(holding.unsettled(), times),
                holding.empty(),
                holding.securities().stream()
                        .map(security -> new CoveredSecurity(security.asof(), texts(security.ranges(), times)))
                        .toList(),
                Maps.transformValues(holding.elsewhere(), ranges -> texts(ranges, times)));
    }

    private static List<CoveredRange> texts(Ranges ranges, Dataset times) {
        return ranges.list().stream().map(range -> text(range, times)).toList();
    }

    private static CoveredRange text(TimeRange range, Dataset times) {
        return new CoveredRange(times.timeText(range.start()), times.timeText(range.end()));
    }
}
