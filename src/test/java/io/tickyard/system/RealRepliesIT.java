package io.tickyard.system;

import static io.tickyard.testing.Expected.assertSameRows;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.simulator.Route;
import io.tickyard.testing.Api;
import io.tickyard.testing.ArrowFile;
import io.tickyard.testing.Expected;
import io.tickyard.testing.Recorded;
import io.tickyard.testing.TlsFront;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("recorded")
class RealRepliesIT extends PackagedService {
    @Test
    void recordedMinuteBarsBecomeParquetAndArrowValueForValue() throws Exception {
        List<Map<String, Object>> expected = new ArrayList<>();
        for (String page : List.of("page1", "page2")) {
            Path file = Recorded.file("alpacaforr/bynd_bars_1Min_2020-11-02_" + page + ".json");
            alpaca.recordings().addBarsFile(Route.STOCK_BARS, "1Min", file);
            Api.parse(Files.readString(file))
                    .get("bars")
                    .forEach(bar -> expected.add(Expected.row(Route.STOCK_BARS, "BYND", bar)));
        }

        Api.Job job;
        try (TlsFront tls = new TlsFront(alpaca.url())) {
            job = service.set("tickyard.alpaca.endpoint", tls.url())
                    .set("tickyard.warm-up", true)
                    .jvmFlags(tls.trustFlags().toArray(String[]::new))
                    .start()
                    .api()
                    .run(
                            "bars",
                            "{'symbols': ['BYND'], 'timeframe': '1Min', 'start': '2020-11-01', 'end': '2021-01-31'}")
                    .succeeded();
        }

        assertThat(expected).hasSize(17_485);
        assertSameRows(job.table(), expected);
        assertSameRows(ArrowFile.read(job.get("result?format=arrow").bytes()).rows(), expected);
        assertThat(service.log().lines())
                .hasSizeLessThan(12)
                .noneMatch(line -> line.contains("WARN") || line.contains("ERROR"));
    }
}
