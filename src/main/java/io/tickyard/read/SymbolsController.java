package io.tickyard.read;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.tickyard.jobs.Jobs;
import io.tickyard.market.Choices;
import io.tickyard.market.TextLists;
import io.tickyard.platform.web.Paging;
import io.tickyard.storage.results.StoredResult;
import io.tickyard.storage.results.SymbolReport;
import io.tickyard.storage.results.SymbolReport.Status;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** The route that accounts for each of a job's symbols. */
@RestController
class SymbolsController {
    private final Jobs jobs;
    private final ObjectMapper json;

    record SymbolPage(
            List<SymbolReport.Line> symbols,
            Map<String, Long> counts,
            @Nullable String nextPageToken) {}

    SymbolsController(Jobs jobs, ObjectMapper json) {
        this.jobs = jobs;
        this.json = json;
    }

    @GetMapping("/jobs/{id}/symbols")
    void getSymbols(
            @PathVariable String id,
            @RequestParam(defaultValue = "") String status,
            @RequestParam(defaultValue = "") String prefix,
            @RequestParam(required = false) @Nullable Integer limit,
            @RequestParam(defaultValue = "") String pageToken,
            HttpServletResponse response)
            throws IOException {
        List<Status> wanted = TextLists.split(status).stream()
                .map(item -> Choices.parse("status", item, List.of(Status.values()), Status::name))
                .toList();
        Paging page = new Paging(prefix, limit, pageToken);
        StoredResult result = jobs.result(id);
        Map<Status, Long> counts = new EnumMap<>(Status.class);
        response.setContentType(MediaType.APPLICATION_JSON_VALUE);
        // Closed only on success: closing would finish the JSON, and a failed list must not look whole.
        JsonGenerator out = json.createGenerator(response.getOutputStream());
        out.disable(JsonGenerator.Feature.FLUSH_PASSED_TO_STREAM).writeStartObject();
        out.writeArrayFieldStart("symbols");
        result.eachSymbol(line -> {
            counts.merge(line.status(), 1L, Long::sum);
            if ((wanted.isEmpty() || wanted.contains(line.status())) && page.takes(line.symbol())) {
                out.writeObject(line);
            }
        });
        out.writeEndArray();
        out.writeObjectField("counts", counts);
        out.writeStringField("nextPageToken", page.nextPageToken());
        out.close();
    }
}
