package io.tickyard.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordingsTest extends SimulatorFixture {
    @Test
    void servesAFilesRecordsUntouchedAndInPlace(@TempDir Path directory) throws Exception {
        String records =
                "null,{ \"t\":\"2024-03-05T15:00:00Z\", \"p\":1.50 },\"é\\n\",7,{\"t\":\"soon\"},{\"t\":\"2024-03-05T16:00:00Z\"}";
        Path file =
                Files.writeString(directory.resolve("reply.json"), "{\"trades\":[" + records + "],\"symbol\":\"IBM\"}");
        simulator.recordings().addFile(Route.STOCK_TRADES, file);

        assertThat(get(TRADES).body()).contains("{\"IBM\":[" + records + "]}");
        assertThat(readAll(Route.STOCK_TRADES, "symbols=IBM&limit=2&start=2024-03-05&end=2024-03-05T15:00:00Z")
                        .get("IBM"))
                .hasSize(5);
    }

    @Test
    void recordsWithNoTimeAtAllAreInEveryRange() throws Exception {
        simulator.recordings().add(Route.STOCK_TRADES, "IBM", List.of("null", "{}"));

        assertThat(readAll(Route.STOCK_TRADES, "symbols=IBM&limit=1" + DAY).get("IBM"))
                .hasSize(2);
    }

    @Test
    void otherTimeframesAreMergedOrEmpty() {
        simulator
                .recordings()
                .addBars(
                        Route.STOCK_BARS,
                        "5Min",
                        "IBM",
                        List.of(
                                "{\"t\":\"2024-03-05T15:00:00Z\",\"o\":2,\"h\":3,\"l\":2,\"c\":3,\"v\":10}",
                                "null",
                                "{\"t\":\"2024-03-05T15:05:00Z\",\"o\":3,\"h\":3,\"l\":1,\"c\":1.5,\"v\":5}"));

        assertThat(expected(Route.STOCK_BARS, Map.of("timeframe", "1Day"), "IBM"))
                .extracting(JsonNode::toString)
                .containsExactly("{\"t\":\"2024-03-05T05:00:00Z\",\"o\":2,\"h\":3,\"l\":1,\"c\":1.5,\"v\":15}");
        assertThat(expected(Route.STOCK_BARS, Map.of("timeframe", "1Min"), "IBM"))
                .isEmpty();
    }

    @Test
    @Tag("recorded")
    void replaysRealReplies() throws Exception {
        Path recorded = Path.of("../shared/alpaca/recorded");
        assumeTrue(Files.isDirectory(recorded), "no recorded replies at " + recorded);
        simulator
                .recordings()
                .addBarsFile(
                        Route.STOCK_BARS, "1Min", recorded.resolve("alpacaforr/bynd_bars_1Min_2020-11-02_page1.json"))
                .addBarsFile(
                        Route.STOCK_BARS, "1Min", recorded.resolve("alpacaforr/bynd_bars_1Min_2020-11-02_page2.json"))
                .addFile(Route.CORPORATE_ACTIONS, recorded.resolve("spec/corporate_actions_all_types.json"));

        assertThat(readAll(Route.STOCK_BARS, "symbols=BYND&timeframe=1Min&limit=10000&start=2020-11-01&end=2020-12-31")
                        .get("BYND"))
                .hasSize(17_485);
        assertThat(readAll(Route.CORPORATE_ACTIONS, "start=2023-01-01&end=2024-12-31&limit=5"))
                .hasSize(13);
        assertThat(readAll(Route.CORPORATE_ACTIONS, "start=2023-01-01&end=2024-12-31&symbols=EXR"))
                .containsOnlyKeys("stock_mergers");
    }
}
