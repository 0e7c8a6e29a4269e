package io.tickyard.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.testing.Api;
import io.tickyard.testing.DuckDb;
import io.tickyard.testing.Scratch;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** What the service is measured against, on one piece of work with trades: Alpaca's SDK for Node, and DuckDB. */
final class Peers {
    private final Work work;
    private final long rows;
    private final Path folder = Scratch.folder("peers");

    Peers(Work work, long rows) throws IOException, InterruptedException {
        this.work = work;
        this.rows = rows;
        Files.copy(Path.of("src/test/resources/benchmark/sdk.mjs"), folder.resolve("sdk.mjs"));
        run("npm", "install", "--silent", "--ignore-scripts", "--prefix", ".", "@alpacahq/alpaca-trade-api@4.0.2");
        try (PrintWriter lines = new PrintWriter(Files.newBufferedWriter(folder.resolve("trades.jsonl")))) {
            work.forEachRecord(record -> lines.println(
                    "{\"symbol\":\"" + record.symbol() + "\"," + record.json().substring(1)));
        }
    }

    /** Seconds for the SDK to hold the rows in memory. It writes no file. */
    double sdk(URI simulator, int concurrency) throws IOException, InterruptedException {
        JsonNode result = Api.parse(run(
                "node",
                "--max-old-space-size=8192",
                "sdk.mjs",
                simulator.toString(),
                AlpacaSimulator.KEY_ID,
                AlpacaSimulator.SECRET_KEY,
                String.join(",", work.symbols()),
                work.start().toString(),
                work.end().toString(),
                String.valueOf(concurrency)));
        assertThat(result.get("rows").asLong()).isEqualTo(rows);
        return result.get("seconds").asDouble();
    }

    /** Seconds for DuckDB to turn the rows from a local JSON Lines file into zstd Parquet. */
    double duckDb() throws SQLException {
        try (Connection connection = DuckDb.connect();
                Statement statement = connection.createStatement()) {
            long began = System.nanoTime();
            long copied = statement.executeUpdate(
                    """
                    COPY (FROM read_ndjson('%s', columns = {symbol: 'VARCHAR', t: 'TIMESTAMP_NS', p: 'DOUBLE',
                          s: 'BIGINT', c: 'VARCHAR[]', x: 'VARCHAR', z: 'VARCHAR', i: 'BIGINT', u: 'VARCHAR'}))
                    TO '%s' (FORMAT parquet, COMPRESSION zstd)""".formatted(folder.resolve("trades.jsonl"), folder.resolve("trades.parquet")));
            double seconds = (System.nanoTime() - began) / 1e9;
            assertThat(copied).isEqualTo(rows);
            return seconds;
        }
    }

    private String run(String... command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }
}
