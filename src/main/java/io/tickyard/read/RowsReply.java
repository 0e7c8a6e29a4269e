package io.tickyard.read;

import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import io.tickyard.jobs.Outcome.Warning;
import io.tickyard.read.rows.ReadLimits;
import io.tickyard.read.rows.Recipient;
import io.tickyard.read.rows.RowsAnswer;
import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.formats.Format;
import io.tickyard.storage.tables.OpenSnapshot;
import io.tickyard.storage.tables.TableCatalog;
import io.tickyard.storage.tables.TableView;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.iceberg.exceptions.NotFoundException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.ServletWebRequest;

/** Answers a request with a table's rows, as one file. */
@Component
final class RowsReply {
    static final String WARNINGS = "Tickyard-Warnings";
    static final String TABLE = "Tickyard-Table";
    static final String SNAPSHOT = "Tickyard-Snapshot-Id";

    private static final int LONGEST_WARNING = 600;

    private final ReadLimits limits;
    private final ObjectWriter ascii;

    RowsReply(ReadLimits limits, ObjectMapper json) {
        this.limits = limits;
        this.ascii = json.writer().with(JsonWriteFeature.ESCAPE_NON_ASCII);
    }

    /** Fails at once if the form that the request asks for is none. */
    Recipient to(HttpServletRequest request, HttpServletResponse response, @Nullable String format) {
        Encoding encoding = Encoding.of(
                format == null || format.isBlank()
                        ? new Accept(request).format(Encoding.of(Format.PARQUET))
                        : Format.parse("format", format));
        return (read, warnings, stem) -> send(read, warnings, stem, encoding, request, response);
    }

    private void send(
            RowsAnswer read,
            List<Warning> warnings,
            String stem,
            Encoding encoding,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException, InterruptedException {
        OpenSnapshot table = read.table();
        Map<String, String> metadata = new TreeMap<>(read.metadata());
        if (table != null) {
            metadata.put("table", table.name().text());
            response.setHeader(TABLE, table.name().text());
            table.snapshot().map(TableView::idOf).ifPresent(id -> {
                metadata.put("snapshotId", id);
                response.setHeader(SNAPSHOT, id);
            });
        }
        // Weak, since what a fetch warns of is in the file only while that fetch is recent.
        String tag = "W/\""
                + DigestUtils.sha256Hex(
                                List.of(table == null ? "" : table.table().uuid(), metadata, read.identity(), encoding)
                                        .toString())
                        .substring(0, 32)
                + '"';
        if (!warnings.isEmpty()) {
            String text = ascii.writeValueAsString(warnings.stream()
                    .map(warning ->
                            new Warning(warning.code(), StringUtils.abbreviate(warning.message(), LONGEST_WARNING)))
                    .toList());
            metadata.put("warnings", text);
            response.setHeader(WARNINGS, text);
        }
        response.setHeader(HttpHeaders.VARY, HttpHeaders.ACCEPT);
        response.setHeader(HttpHeaders.ETAG, tag);
        String method = request.getMethod();
        if (!method.equals("POST") && new ServletWebRequest(request, response).checkNotModified(tag)) {
            return;
        }
        Download.describe(response, stem + encoding.extension(), encoding.mediaType());
        if (method.equals("HEAD")) {
            // Else the server would state a length of 0.
            response.flushBuffer();
            return;
        }
        try (ReadLimits.Share ignored = limits.ofHeap(read.weight())) {
            read.write(encoding, metadata, response.getOutputStream());
        } catch (NotFoundException e) {
            throw TableCatalog.lost(stem, e);
        }
    }
}
