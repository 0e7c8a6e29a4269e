package io.tickyard.read;

import io.tickyard.platform.Upstream;
import io.tickyard.read.rows.Reads;
import io.tickyard.read.rows.Recipient;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableName;
import io.tickyard.storage.tables.Tables;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Clock;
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
    private final Reads reads;
    private final RowsReply reply;
    private final Upstream upstream;
    private final Clock clock;

    RowsController(Tables tables, Reads reads, RowsReply reply, Upstream upstream, Clock clock) {
        this.tables = tables;
        this.reads = reads;
        this.reply = reply;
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
        Recipient to = reply.to(request, response, rows.format());
        TableName table = TableName.parse("table", name);
        Long snapshot = rows.snapshot(table);
        try (OpenSnapshot open = tables.open(table, snapshot)
                .orElseThrow(() -> snapshot != null && tables.exists(table)
                        ? TableCatalog.noSnapshot(table, snapshot)
                        : TableCatalog.missing(table))) {
            reads.send(open, rows.parse(open, upstream.source(), clock.instant()), to);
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
