package io.tickyard.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.errors.ErrorCode;
import io.tickyard.errors.TickyardException;
import io.tickyard.jobs.JobView;
import io.tickyard.jobs.Jobs;
import io.tickyard.market.Ranges;
import io.tickyard.read.rows.ReadLimits;
import io.tickyard.read.rows.TableRead;
import io.tickyard.read.rows.WrittenRows;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.Encoder;
import io.tickyard.storage.formats.Encoding;
import io.tickyard.storage.formats.Format;
import io.tickyard.storage.formats.FractionDigits;
import io.tickyard.storage.results.Manifest;
import io.tickyard.storage.results.StoredResult;
import io.tickyard.storage.results.SymbolReport;
import io.tickyard.storage.sorting.Selection;
import io.tickyard.storage.tables.OpenSnapshot;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The routes that read what a job produced. */
@RestController
@RequestMapping("/jobs/{id}")
class ResultsController {

    private static final int LONGEST_PREVIEW = 250_000;

    private final Jobs jobs;
    private final WrittenRows written;
    private final ReadLimits limits;
    private final RowsReply reply;
    private final ObjectMapper json;

    @JsonInclude(JsonInclude.Include.NON_NULL)
    record FileList(List<ResultFile> files, @Nullable ResultFile rejects, Map<String, String> metadata) {}

    record ResultFile(
            String name,
            long rows,
            long bytes,
            String sha256,
            String url,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, String> partition) {

        static ResultFile of(String jobId, Manifest.File file, Map<String, String> partition) {
            String url = JobView.path(jobId) + "/files/" + file.name();
            return new ResultFile(file.name(), file.rows(), file.bytes(), file.sha256(), url, partition);
        }
    }

    record Preview(List<Map<String, Object>> rows) {}

    ResultsController(Jobs jobs, WrittenRows written, ReadLimits limits, RowsReply reply, ObjectMapper json) {
        this.jobs = jobs;
        this.written = written;
        this.limits = limits;
        this.reply = reply;
        this.json = json;
    }

    @GetMapping("/result")
    void getResult(
            @PathVariable String id,
            @RequestParam(required = false) @Nullable String format,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException, InterruptedException {
        Format chosen = format == null ? null : Format.parse("format", format);
        JobView job = jobs.get(id);
        try (OpenSnapshot table = written.open(job).orElse(null)) {
            if (table == null) {
                new Download(jobs.rows(id), request, response).whole(chosen, "tickyard-" + id);
                return;
            }
            try (ReadLimits.Share ignored = limits.toRead()) {
                reply.to(request, response, format)
                        .send(written.read(job, table, null, Long.MAX_VALUE), job.warnings(), "tickyard-" + id);
            }
        }
    }

    @GetMapping("/files")
    FileList listFiles(@PathVariable String id) throws IOException {
        Manifest manifest = jobs.result(id).manifest();
        return new FileList(
                manifest.parts().stream()
                        .map(part -> ResultFile.of(id, part.file(), part.partition()))
                        .toList(),
                manifest.rejects() == null ? null : ResultFile.of(id, manifest.rejects(), Map.of()),
                manifest.metadata());
    }

    @GetMapping("/files/{name}")
    void getFile(
            @PathVariable String id,
            @PathVariable String name,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        StoredResult result = jobs.result(id);
        Manifest.File file = result.file(name)
                .orElseThrow(() -> new TickyardException(
                        ErrorCode.NOT_FOUND, "Job " + id + " has no file " + TickyardException.quote(name) + "."));
        new Download(result, request, response).file(file);
    }

    @GetMapping("/rows")
    void getRows(
            @PathVariable String id,
            @RequestParam(defaultValue = "") String symbol,
            @RequestParam(defaultValue = "100") int limit,
            HttpServletResponse response)
            throws IOException, InterruptedException {
        if (limit < 0 || limit > LONGEST_PREVIEW) {
            throw TickyardException.invalid(
                    "limit", limit, "use 0 to " + LONGEST_PREVIEW + ", or download the result for more");
        }
        JobView job = jobs.get(id);
        try (OpenSnapshot table = written.open(job).orElse(null)) {
            StoredResult result = table == null ? jobs.rows(id) : jobs.result(id);
            String exact = symbol.isBlank() ? null : SymbolReport.spellingOf(symbol, result.symbols());
            if (table == null) {
                preview(
                        result.select(exact == null ? Selection.ALL : Selection.of(Map.of(exact, Ranges.ALL))),
                        limit,
                        response);
                return;
            }
            try (ReadLimits.Share ignored = limits.toRead()) {
                TableRead read = written.read(job, table, exact, limit);
                try (ReadLimits.Share alsoIgnored = limits.ofHeap(read.weight())) {
                    preview(List.of(read::open), limit, response);
                }
            }
        }
    }

    private void preview(List<Batches.Source> sources, int limit, HttpServletResponse response) throws IOException {
        response.setContentType(MediaType.APPLICATION_JSON_VALUE);
        // Closed only on success: closing would finish the JSON, and a failed preview must not look whole.
        JsonGenerator out = json.createGenerator(response.getOutputStream());
        out.writeStartObject();
        out.writeArrayFieldStart("rows");
        int left = limit;
        for (int i = 0; i < sources.size() && left > 0; i++) {
            try (Batches rows = sources.get(i).open().limit(left)) {
                for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
                    ByteArrayOutputStream lines = new ByteArrayOutputStream();
                    Encoder encoder =
                            Encoding.of(Format.JSONL).open(lines, batch.specs(), Map.of(), FractionDigits.of(batch));
                    encoder.write(batch);
                    encoder.finish();
                    for (String line : lines.toString(UTF_8).lines().toList()) {
                        out.writeRawValue(line);
                    }
                    left -= batch.rows();
                }
            }
        }
        out.close();
    }
}
