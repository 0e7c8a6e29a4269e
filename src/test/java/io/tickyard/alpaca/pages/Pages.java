package io.tickyard.alpaca;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.market.Dataset;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.TimeRange;
import io.tickyard.testing.ArrowRows;
import java.util.List;
import java.util.Map;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.VectorSchemaRoot;

/** Decodes a reply's text into plain values. A leaked buffer fails the call. */
final class Pages {
    record Result(List<Map<String, Object>> rows, List<Page.Reject> rejects, String token) {}

    private Pages() {}

    static Query query(Dataset dataset, ReadMode mode, List<String> symbols) {
        return new Query(
                dataset,
                symbols.stream().sorted().toList(),
                new TimeRange(0, Long.MAX_VALUE),
                Map.of(),
                mode,
                false,
                1000);
    }

    static Reply reply(String body) {
        return new Reply(200, RateHeaders.NONE, false, body.getBytes(UTF_8));
    }

    static Result decode(Query query, String body) {
        try (BufferAllocator allocator = new RootAllocator()) {
            Page page = new PageDecoder(new Slice(0, query.symbols(), query.range(), 1), query.columns(), allocator)
                    .decode(query, reply(body));
            try (VectorSchemaRoot root = page.rows()) {
                return new Result(ArrowRows.of(root), page.rejects(), page.nextToken());
            }
        }
    }
}
