package io.tickyard.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.testing.Command;
import io.tickyard.testing.Python;
import io.tickyard.testing.Scratch;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class PySparkIT {
    /** Scala 2.12, and 2.13. */
    private static final List<String> VERSIONS = List.of("3.5.10", "4.0.5", "4.1.4");

    @Test
    void eachReleaseReadsWithAlpacaPySparksOptionsAndMakesATable() {
        Python.run("--version");
        try (AlpacaSimulator alpaca = AlpacaSimulator.start()) {
            alpaca.settings().tradesPerDay("AAPL", 2500).tradesPerDay("IBM", 3000);
            alpaca.listings().dividend("DIV", 1, LocalDate.of(2024, 6, 3));
            List<CompletableFuture<String>> runs = VERSIONS.stream()
                    .map(version ->
                            CompletableFuture.supplyAsync(() -> run(version, alpaca), work -> new Thread(work).start()))
                    .toList();

            for (int i = 0; i < runs.size(); i++) {
                assertThat(runs.get(i).join())
                        .contains("RESULT " + VERSIONS.get(i) + " [2500, 3000] 3000 ['cash_dividend'] 24")
                        .contains("date_type \"ex_date\" has no effect")
                        .doesNotContain(AlpacaSimulator.SECRET_KEY);
            }
        }
    }

    private static String run(String version, AlpacaSimulator alpaca) {
        Path packages = Scratch.folder("pyspark");
        Python.run(
                "-m",
                "pip",
                "install",
                "--quiet",
                "--no-compile",
                "--no-build-isolation",
                "--target=" + packages,
                "pyspark==" + version,
                "py4j==0.10.9.7");
        return Command.run(List.of(
                "env",
                "PYTHONPATH=" + packages,
                "SPARK_LOCAL_IP=127.0.0.1",
                "JAVA_HOME=" + System.getProperty("java.home"),
                "SPARK_SUBMIT_OPTS=-XX:TieredStopAtLevel=1",
                ".ci/python",
                "src/test/python/pyspark_reads.py",
                Path.of("target", "tickyard-connector.jar").toAbsolutePath().toString(),
                alpaca.url().toString()));
    }
}
