package io.tickyard.read;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tickyard.errors.TickyardException;
import io.tickyard.errors.WarningCode;
import io.tickyard.extract.adjust.Factors;
import io.tickyard.extract.adjust.ReadAdjustment;
import io.tickyard.platform.Upstream;
import io.tickyard.read.rows.Folds;
import io.tickyard.read.rows.ListedRows;
import io.tickyard.read.rows.Read;
import io.tickyard.read.rows.Reads;
import io.tickyard.read.rows.Recipient;
import io.tickyard.read.rows.RowsAnswer;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.series.Adjusting;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The routes that give a table's adjustment factors. */
@RestController
@RequestMapping("/tables/{name}/factors")
class FactorsController {
    private static final List<ColumnSpec> COLUMNS = List.of(
            new ColumnSpec("symbol", ValueType.TEXT),
            new ColumnSpec("ex_date", ValueType.DATE),
            new ColumnSpec("price_factor", ValueType.DOUBLE),
            new ColumnSpec("volume_factor", ValueType.DOUBLE),
            new ColumnSpec("action", ValueType.TEXT),
            new ColumnSpec("evidence", ValueType.TEXT));

    private final Tables tables;
    private final Reads reads;
    private final RowsReply reply;
    private final Upstream upstream;
    private final Clock clock;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record FactorsRequest(
            @Nullable List<String> symbols,
            @Nullable String start,
            @Nullable String adjustment,
            @Nullable String adjustedAsOf,
            @Nullable String format) {}

    FactorsController(Tables tables, Reads reads, RowsReply reply, Upstream upstream, Clock clock) {
        this.tables = tables;
        this.reads = reads;
        this.reply = reply;
        this.upstream = upstream;
        this.clock = clock;
    }

    @GetMapping
    void getTableFactors(
            @PathVariable String name,
            @ModelAttribute FactorsRequest asked,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException, InterruptedException {
        Recipient to = reply.to(request, response, asked.format);
        Instant now = clock.instant();
        ReadAdjustment adjustment = ReadAdjustment.parse(
                        StringUtils.defaultIfBlank(asked.adjustment, "all"), asked.adjustedAsOf, now)
                .orElseThrow(() -> TickyardException.invalid(
                        "adjustment", "raw", "it has no factors; use split, dividend, spin-off or all"));
        try (OpenSnapshot table = tables.open(TableName.parse("table", name))) {
            ReadAdjustment.requireRawBars(RowKind.of(table.table()).values(), upstream.source());
            Read read = Read.of(table, asked.symbols, asked.start, null, Folds.NONE, now);
            Factors.ChosenFactors found = reads.factors(table, read, adjustment, Reads.USUAL_PATIENCE);
            to.send(
                    rows(table, adjustment, found.securities()),
                    found.warnings().stream()
                            .filter(warning -> warning.code() != WarningCode.ACTIONS_AFTER_ASOF)
                            .toList(),
                    table.name().text() + "_factors");
        }
    }

    @PostMapping
    void postTableFactors(
            @PathVariable String name,
            @RequestBody FactorsRequest asked,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException, InterruptedException {
        getTableFactors(name, asked, request, response);
    }

    private static RowsAnswer rows(
            OpenSnapshot table, ReadAdjustment adjustment, Map<String, List<Adjusting.Security>> securities) {
        List<List<@Nullable Object>> rows = new ArrayList<>();
        securities.forEach((symbol, held) -> held.stream()
                .map(Adjusting.Security::factors)
                .distinct()
                .flatMap(List::stream)
                .forEach(factor -> rows.add(Arrays.asList(
                        symbol,
                        factor.exDate().toEpochDay(),
                        factor.price(),
                        factor.volume(),
                        factor.action(),
                        factor.evidence()))));
        Map<String, String> metadata = Map.of(
                "source", RowKind.of(table.table()).source(),
                "dataset", "factors",
                "adjustment", adjustment.kinds(),
                "adjustedAsOf", adjustment.asOf().toString());
        return new ListedRows(table, metadata, COLUMNS, rows);
    }
}
