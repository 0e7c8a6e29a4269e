package io.tickyard.alpaca.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tickyard.alpaca.Reply;
import io.tickyard.alpaca.Slice;
import io.tickyard.alpaca.rate.RateHeaders;
import io.tickyard.errors.Reject;
import io.tickyard.market.Dataset;
import io.tickyard.market.Query;
import io.tickyard.market.ReadMode;
import io.tickyard.market.TimeRange;
import io.tickyard.testing.BatchRows;
import java.util.List;
import java.util.Map;

/** Decodes a reply's text into plain values.  */
final class Pages {
    record Result(List<Map<String, Object>> rows, List<Reject> rejects, String token) {}

    private Pages() {}

    static Query query(Dataset dataset, ReadMode mode, List<String> symbols) {
        return new Query(dataset, symbols.stream().sorted().toList(), new TimeRange(0, Long.MAX_VALUE), Map.of(), mode)
                .withPaging(false, 1000);
    }

    static Reply reply(String body) {
        return new Reply(200, RateHeaders.NONE, null, false, body.getBytes(UTF_8));
    }

    static Result decode(Query query, String body) {
        Page page = new PageDecoder(new Slice(0, query.symbols(), query.range(), 1), query.columns())
                .decode(query, reply(body));
        return new Result(BatchRows.of(page.rows()), page.rejects(), page.nextToken());
    }
}
