package io.tickyard.soak;

import io.tickyard.benchmark.Figures;
import io.tickyard.testing.Command;
import io.tickyard.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What a night costs at the start of a year and at its end, in one process that meets no trouble. */
class YearBenchmark {
    private static final List<Integer> NIGHTS = List.of(10, 125, 250);

    @Test
    void theLastNightsBesideTheFirst() throws IOException {
        try (Year year = new Year(1, 252, List.of())) {
            Map<Integer, Double> heap = new HashMap<>();
            year.service().jvmFlags("-Xmx1g");

            year.run(night -> {
                if (NIGHTS.contains(night)) {
                    heap.put(night, liveMegabytes(year.service()));
                }
            });

            NIGHTS.forEach(night -> Figures.report(
                    "Night %d: %s, %.0f MB of live heap", night, Cost.around(year.costs(), night), heap.get(night)));
            Cost.around(year.costs(), 250).assertNoMoreForEachRowThan(Cost.around(year.costs(), 125));
        }
    }

    private static double liveMegabytes(ServiceProcess service) {
        String classes = Command.run(List.of(
                Path.of(ServiceProcess.JAVA).resolveSibling("jcmd").toString(),
                String.valueOf(service.pid()),
                "GC.class_histogram"));
        return Long.parseLong(classes.substring(classes.lastIndexOf(' ') + 1)) / 1e6;
    }
}
