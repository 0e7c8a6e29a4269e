package io.tickyard.read;

import io.tickyard.platform.Upstream;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
import java.util.stream.Stream;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The routes that read a table. */
@RestController
@RequestMapping("/tables/{name}/rows")
class RowsController {

    private final Tables tables;
    private final TableReads reads;
    private final TableNames names;
    private final Upstream upstream;
    private final Clock clock;

    RowsController(Tables tables, TableReads reads, TableNames names, Upstream upstream, Clock clock) {
        this.tables = tables;
        this.reads = reads;
        this.names = names;
        this.upstream = upstream;
        this.clock = clock;
    }

    @GetMapping
    void getTableRows(
            @PathVariable String name,
            @ModelAttribute RowsRequest rows,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException, InterruptedException {
        RowsReply.Exchange exchange = RowsReply.Exchange.of(request, response, rows.format());
        TableName table = TableName.parse("table", name);
        Long snapshot = rows.snapshot(table);
        try (OpenSnapshot open = tables.open(table, snapshot)
                .orElseThrow(() -> snapshot != null && tables.exists(table)
                        ? TableCatalog.noSnapshot(table, snapshot)
                        : TableCatalog.missing(table))) {
            Reshape reshape = Reshape.of(rows, open, upstream.source(), clock.instant());
            Wanted wanted = Wanted.of(rows, open, reshape, clock.instant());
            Names named = names.of(open, wanted, rows.asof());
            reads.send(
                    open,
                    wanted,
                    named,
                    reshape,
                    Stream.concat(
                                    Wanted.ofSpelling(open, rows.symbols()).stream(),
                                    Gaps.of(open, named.coverage(), wanted.symbols(), wanted.range()).stream())
                            .toList(),
                    TableReads.USUAL_PATIENCE,
                    exchange);
        }
    }

    @PostMapping
    void postTableRows(
            @PathVariable String name,
            @RequestBody RowsRequest rows,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException, InterruptedException {
        getTableRows(name, rows, request, response);
    }
}
