package io.tickyard.simulator.data;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.replies.Json;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Records given as text, in order of time. Immutable. */
public final class Recording implements Series<Row> {
    public static final Recording EMPTY = new Recording(List.of());

    /** The time of records given with no readable time among them; these lie at the start of every span. */
    private static final long TIMELESS = Long.MIN_VALUE;

    private final List<Row> rows;

    private Recording(List<Row> rows) {
        this.rows = rows;
    }

    /** Adds records. One whose time is unreadable takes that of the record before it, or after it if it leads. */
    public Recording plus(String key, String timeField, List<String> records) {
        List<Optional<Long>> times =
                records.stream().map(record -> timeOf(record, timeField)).toList();
        long time = times.stream()
                .flatMap(Optional::stream)
                .findFirst()
                .orElse(rows.isEmpty() ? TIMELESS : rows.get(rows.size() - 1).time());
        List<Row> all = new ArrayList<>();
        for (Row row : rows) {
            all.add(row.time() == TIMELESS ? at(time, row) : row);
        }
        for (int i = 0; i < records.size(); i++) {
            time = times.get(i).orElse(time);
            all.add(new Row(key, time, 1, records.get(i)));
        }
        all.sort(Comparator.comparingLong(Row::time));
        return new Recording(all);
    }

    @Override
    public boolean scan(Span span, Predicate<Row> sink) {
        if (!rows.isEmpty() && rows.get(0).time() == TIMELESS) {
            return span.walk(0, rows.size() - 1L, index -> sink.test(at(span.from(), rows.get(index))));
        }
        return span.walk(
                countBefore(span.from()), countBefore(span.to() + 1) - 1L, index -> sink.test(rows.get(index)));
    }

    /** Offers the records that are well-formed bars. */
    boolean bars(Span span, Predicate<Bar> sink) {
        return scan(span, row -> {
            JsonNode bar = Json.parseLeniently(row.json());
            if (timeOf(row.json(), "t").isEmpty()
                    || !Stream.of("o", "h", "l", "c", "v")
                            .allMatch(field -> bar.path(field).isNumber())) {
                return true;
            }
            return sink.test(new Bar(
                    row.time(),
                    bar.path("o").asDouble(),
                    bar.path("h").asDouble(),
                    bar.path("l").asDouble(),
                    bar.path("c").asDouble(),
                    bar.path("v").asDouble(),
                    bar.path("n").asLong(-1),
                    bar.path("vw").asDouble(bar.path("c").asDouble()),
                    1));
        });
    }

    private int countBefore(long time) {
        int low = 0;
        int high = rows.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (rows.get(middle).time() < time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static Row at(long time, Row row) {
        return new Row(row.key(), time, row.weight(), row.json());
    }

    private static Optional<Long> timeOf(String record, String field) {
        String text = Json.parseLeniently(record).path(field).asText();
        try {
            return Optional.of(Nanos.of(
                    field.equals("t") || field.endsWith("_at")
                            ? OffsetDateTime.parse(text).toInstant()
                            : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant()));
        } catch (DateTimeException e) {
            return Optional.empty();
        }
    }
}
