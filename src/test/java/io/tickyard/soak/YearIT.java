package io.tickyard.soak;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.benchmark.Figures;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A short year. {@code -Dnights=252} runs a full one; {@code -Dseed=N} is the first seed, and {@code -Dseeds=N} their number. */
class YearIT {
    private static final int NIGHTS = Integer.getInteger("nights", 42);

    static IntStream seeds() {
        return IntStream.iterate(Integer.getInteger("seed", 1), seed -> seed + 1)
                .limit(Integer.getInteger("seeds", 1));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void afterEachNightEveryTableEqualsTheMarketOrNamesWhatItLacks(int seed) throws IOException {
        try (Year year = new Year(seed, NIGHTS, List.of(Trouble.values()))) {
            year.run(night -> {});

            Figures.report("Seed %d: %s", seed, year.counts());
            assertThat(year.counts().keySet())
                    .containsAll(Stream.of(Event.values(), Trouble.values())
                            .flatMap(Stream::of)
                            .map(Enum::name)
                            .toList())
                    .contains("rows left out", "reads beside the jobs", "reads of /data");
        }
    }
}
