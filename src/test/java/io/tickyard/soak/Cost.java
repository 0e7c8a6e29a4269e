package io.tickyard.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** What one night took, and what was stored after it. */
record Cost(long millis, long requests, long rows, long files, long metadataBytes, long storeBytes) {
    static Cost of(long millis, long requests, long rows, List<Path> stored) {
        List<Path> ofTables = stored.stream()
                .filter(file -> file.toString().contains("/warehouse/tables/"))
                .toList();
        return new Cost(
                millis,
                requests,
                rows,
                ofTables.size(),
                bytes(ofTables.stream().filter(file -> !file.toString().endsWith(".parquet"))),
                bytes(stored.stream().filter(file -> file.endsWith("tickyard.db"))));
    }

    private static long bytes(Stream<Path> files) {
        return files.mapToLong(file -> file.toFile().length()).sum();
    }

    /** Each figure is the median of the nine nights around this one. */
    static Cost around(List<Cost> all, int night) {
        int from = Math.min(night - 5, all.size() - 9);
        List<Cost> nights = all.subList(from, from + 9);
        return new Cost(
                median(nights, Cost::millis),
                median(nights, Cost::requests),
                median(nights, Cost::rows),
                median(nights, Cost::files),
                median(nights, Cost::metadataBytes),
                median(nights, Cost::storeBytes));
    }

    private static long median(List<Cost> nights, ToLongFunction<Cost> figure) {
        return nights.stream().mapToLong(figure).sorted().toArray()[nights.size() / 2];
    }

    void assertNoMoreForEachRowThan(Cost earlier) {
        for (ToLongFunction<Cost> figure :
                List.<ToLongFunction<Cost>>of(Cost::requests, Cost::files, Cost::metadataBytes, Cost::storeBytes)) {
            assertThat(figure.applyAsLong(this) * earlier.rows)
                    .as("%s after %s", this, earlier)
                    .isLessThanOrEqualTo(figure.applyAsLong(earlier) * rows);
        }
    }
}
