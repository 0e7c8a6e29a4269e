package io.tickyard.benchmark;

import static io.tickyard.benchmark.Figures.race;
import static io.tickyard.benchmark.Figures.report;
import static io.tickyard.testing.TableApi.bars;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.alpaca.Slice;
import io.tickyard.extract.screen.SliceScreen;
import io.tickyard.market.Dataset;
import io.tickyard.market.Query;
import io.tickyard.market.QueryParser;
import io.tickyard.market.TradingDays;
import io.tickyard.simulator.data.Stocks;
import io.tickyard.storage.columns.Batch;
import io.tickyard.storage.columns.ColumnSpec;
import io.tickyard.storage.formats.Batches;
import io.tickyard.storage.formats.ParquetRows;
import io.tickyard.storage.warehouse.Folder;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An audit against a read of the same table, and the screen of an extraction against that extraction. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AuditBenchmark {
    private SimulatorProcess simulator;
    private ServiceProcess service;

    @BeforeAll
    void start() throws Exception {
        simulator = new SimulatorProcess(Work.TRADES_A_DAY);
        service = new ServiceProcess(simulator.url()).jvmFlags("-Xmx1g").start();
    }

    @AfterAll
    void stop() {
        service.close();
        simulator.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"minutes", "days", "trades"})
    void anAuditAgainstARead(String name) throws Exception {
        TableApi table = new TableApi(service.api(), name);
        long rows = switch (name) {
            case "minutes" ->
                table.write("sync", "bars", Work.YEAR_OF_MINUTES.fields()).rows();
            case "days" ->
                table.write(
                                "sync",
                                "bars",
                                bars(
                                        "1Day",
                                        String.join(",", Stocks.listed(1500).toList()),
                                        "2016-01-01",
                                        "2024-12-31"))
                        .rows();
            default ->
                table.write("sync", "trades", "'symbols': 'AAPL,MSFT', 'start': '2024-03-04', 'end': '2024-03-08'")
                        .rows();
        };
        try (ArrowCounter counter = new ArrowCounter()) {
            double[] seconds = race(
                    4,
                    () -> assertThat(counter.download(service.api(), table.path() + "/rows?format=arrow"))
                            .isEqualTo(rows),
                    () -> audit(name, false),
                    () -> audit(name, true));
            report(
                    "%d %s: read %.2f s; audit %.2f s (%.2f times), offline %.2f s (%.2f times)",
                    rows, name, seconds[0], seconds[1], seconds[1] / seconds[0], seconds[2], seconds[2] / seconds[0]);
        }
    }

    private void audit(String table, boolean offline) {
        assertThat(service.api()
                        .run("audit", "{'table': '" + table + "', 'offline': " + offline + "}")
                        .succeeded()
                        .rows())
                .isZero();
    }

    /** The screen runs on one core here, and on all in a job. */
    @Test
    void theScreenAgainstItsExtraction() throws Exception {
        Map<String, String> fields = Map.of(
                "symbols",
                String.join(",", Work.YEAR_OF_MINUTES.symbols()),
                "timeframe",
                "1Min",
                "start",
                "2024-01-01",
                "end",
                "2024-12-31");
        Query query = QueryParser.parse(Dataset.STOCKS_BARS, fields::get, Instant.now());
        List<Batch> batches = new ArrayList<>();
        Path file = service.api()
                .run("bars", "{" + Work.YEAR_OF_MINUTES.fields() + "}")
                .succeeded()
                .download("parquet");
        try (Batches rows = ParquetRows.open(
                new Folder(file.getParent()).file(file.getFileName().toString()), ColumnSpec.of(query.columns()))) {
            rows.forEach(batches::add);
        }

        double[] seconds = race(
                3,
                () -> service.api()
                        .run("bars", "{" + Work.YEAR_OF_MINUTES.fields() + "}")
                        .succeeded(),
                () -> {
                    SliceScreen screen = new SliceScreen(
                            query, new Slice(0, query.symbols(), query.range(), 1), TradingDays.of(query));
                    batches.forEach(screen::see);
                    assertThat(screen.end(true).impossible()).isZero();
                });

        report(
                "%d minute bars: extraction %.2f s; its screen %.3f s (%.1f%%)",
                batches.stream().mapToLong(Batch::rows).sum(), seconds[0], seconds[1], 100 * seconds[1] / seconds[0]);
    }
}
