package io.tickyard.simulator.lists;

import io.tickyard.simulator.data.Instrument;
import io.tickyard.simulator.data.Nanos;
import io.tickyard.simulator.data.Noise;
import io.tickyard.simulator.data.Row;
import io.tickyard.simulator.data.Series;
import io.tickyard.simulator.data.Span;
import io.tickyard.simulator.replies.Json;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** An article every ten minutes since 2015, in order of their latest edits. Each names up to three symbols. */
record GeneratedNews(Noise noise, long now) implements Series<Row> {
    private static final long FIRST = Nanos.of(Instant.parse("2015-01-01T00:00:00Z"));
    private static final long SLOT = 10 * Nanos.MINUTE;
    private static final List<String> NAMED = Stream.concat(
                    Instrument.wellKnownStocks().stream(), Stream.of("IBM", "KO", "BTCUSD"))
            .sorted()
            .toList();

    @Override
    public boolean scan(Span span, Predicate<Row> sink) {
        return span.walk(Math.max(FIRST, span.from()) / SLOT, Math.min(now, span.to()) / SLOT, slot -> {
            long time = slot * SLOT + noise.at(slot).below(0, 600) * Nanos.SECOND;
            return time > now || !span.contains(time) || sink.test(article(slot, time, noise.at(slot)));
        });
    }

    private static Row article(int id, long updated, Noise noise) {
        List<String> symbols = IntStream.range(0, noise.below(1, 4))
                .mapToObj(i -> NAMED.get(noise.below(2 + i, NAMED.size())))
                .distinct()
                .toList();
        String subject = symbols.isEmpty() ? "the market" : String.join(", ", symbols);
        Map<String, Object> record = new LinkedHashMap<>();
        record.put("author", "Simulator");
        record.put("content", "<p>A made-up article on " + subject + ".</p>\n<p>It says \"nothing\" \u2013 twice.</p>");
        record.put(
                "created_at",
                Nanos.toInstant(updated - noise.below(5, 3) * Nanos.MINUTE).toString());
        record.put("headline", "Simulated news of " + subject);
        record.put("id", id);
        record.put(
                "images",
                noise.oneIn(6, 2)
                        ? List.of()
                        : List.of(Json.MAPPER
                                .createObjectNode()
                                .put("size", "thumb")
                                .put("url", "https://news.invalid/" + id + ".jpg")));
        record.put("source", "simulator");
        record.put("summary", "");
        record.put("symbols", symbols);
        record.put("updated_at", Nanos.toInstant(updated).toString());
        record.put("url", "https://news.invalid/" + id);
        return new Row("", updated, 1, Json.write(record));
    }
}
