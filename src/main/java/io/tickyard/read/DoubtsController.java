package io.tickyard.read;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.tickyard.read.rows.Folds;
import io.tickyard.read.rows.ListedRows;
import io.tickyard.read.rows.Read;
import io.tickyard.read.rows.Recipient;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.columns.ValueType;
import io.tickyard.storage.sorting.Bounds;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.RowKind;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import io.tickyard.storage.tables.coverage.Doubt;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The routes that list a table's doubts. */
@RestController
@RequestMapping("/tables/{name}/doubts")
class DoubtsController {
    private static final List<ColumnSpec> COLUMNS = List.of(
            new ColumnSpec("symbol", ValueType.TEXT),
            new ColumnSpec("from", ValueType.TIMESTAMP),
            new ColumnSpec("to", ValueType.TIMESTAMP),
            new ColumnSpec("code", ValueType.TEXT),
            new ColumnSpec("detail", ValueType.TEXT));

    private final Tables tables;
    private final RowsReply reply;
    private final Clock clock;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record DoubtsRequest(
            @Nullable List<String> symbols,
            @Nullable String start,
            @Nullable String end,
            @Nullable String format) {}

    DoubtsController(Tables tables, RowsReply reply, Clock clock) {
        this.tables = tables;
        this.reply = reply;
        this.clock = clock;
    }

    @GetMapping
    void getTableDoubts(
            @PathVariable String name,
            @ModelAttribute DoubtsRequest asked,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException, InterruptedException {
        Recipient to = reply.to(request, response, asked.format);
        try (OpenSnapshot table = tables.open(TableName.parse("table", name))) {
            Read read = Read.of(table, asked.symbols, asked.start, asked.end, Folds.NONE, clock.instant());
            List<List<@Nullable Object>> rows = new ArrayList<>();
            table.coverage()
                    .doubts(read.symbols(), read.times())
                    .forEach((symbol, doubts) -> doubts.stream()
                            .flatMap(doubt ->
                                    doubt.ranges().list().stream().map(range -> Map.entry(range, doubt.code())))
                            .sorted(Comparator.comparingLong(
                                    doubt -> doubt.getKey().start()))
                            .forEach(doubt -> rows.add(Arrays.asList(
                                    symbol,
                                    Bounds.micros(doubt.getKey().start()),
                                    Bounds.micros(doubt.getKey().end()),
                                    doubt.getValue().name(),
                                    Doubt.MEANINGS.get(doubt.getValue())))));
            Map<String, String> metadata =
                    Map.of("source", RowKind.of(table.table()).source(), "dataset", "doubts");
            to.send(
                    new ListedRows(table, metadata, COLUMNS, rows),
                    List.of(),
                    table.name().text() + "_doubts");
        }
    }

    @PostMapping
    void postTableDoubts(
            @PathVariable String name,
            @RequestBody DoubtsRequest asked,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException, InterruptedException {
        getTableDoubts(name, asked, request, response);
    }
}
