package io.tickyard.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.testing.Command;
import io.tickyard.testing.Scratch;
import io.tickyard.testing.StockSpark;
import io.tickyard.testing.TlsFront;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ConnectorJarIT {
    private static final Path JAR = Path.of("target", "tickyard-connector.jar");

    @Test
    void aStockSparkJoinsBarsToTradesInSqlWithPushdownOnAndOff() throws Exception {
        try (AlpacaSimulator alpaca = AlpacaSimulator.start();
                TlsFront tls = new TlsFront(alpaca.url())) {
            alpaca.settings().tradesPerDay("AAPL", 25_000).tradesPerDay("IBM", 3000);
            List<String> command = new ArrayList<>(List.of(
                    "env",
                    "JAVA_TOOL_OPTIONS=" + String.join(" ", tls.trustFlags()),
                    "APCA_API_KEY_ID=" + AlpacaSimulator.KEY_ID,
                    "APCA_API_SECRET_KEY=" + AlpacaSimulator.SECRET_KEY));
            command.addAll(StockSpark.command(
                    List.of(JAR), source("JoinInSql.java"), tls.url().toString()));

            String output = Command.run(command);

            // Every minute's bar must count exactly the trades that the other source holds for that minute.
            List<String> results =
                    output.lines().filter(line -> line.startsWith("RESULT")).toList();
            assertThat(results).hasSize(2).containsOnly(results.get(0));
            assertThat(results.get(0)).matches("RESULT \\[\\[AAPL,25000,0,\\d+]]");
            assertThat(output).contains("Alpaca_Stocks_Trades 1 symbols").doesNotContain(AlpacaSimulator.SECRET_KEY);
        }
    }

    @Test
    void aScalaProgramReadsThroughAJarGivenToSparkSubmit() {
        Path program = Scratch.folder("scala").resolve("program.jar");
        Command.run(StockSpark.command(
                List.of(),
                "scala.tools.nsc.Main",
                "-usejavacp",
                "-d",
                program.toString(),
                source("CountTrades.scala")));
        try (AlpacaSimulator alpaca = AlpacaSimulator.start()) {
            alpaca.settings().tradesPerDay("AAPL", 25_000).tradesPerDay("IBM", 3000);

            // With --jars the connector is in a class loader below Spark's own.
            String output = Command.run(StockSpark.command(
                    List.of(),
                    "org.apache.spark.deploy.SparkSubmit",
                    "--class=CountTrades",
                    "--master=local[2]",
                    "--jars=" + JAR.toAbsolutePath(),
                    "--conf=spark.ui.enabled=false",
                    "--conf=spark.alpaca.api.key=" + AlpacaSimulator.KEY_ID,
                    "--conf=spark.alpaca.api.secret=" + AlpacaSimulator.SECRET_KEY,
                    program.toString(),
                    alpaca.url().toString()));

            assertThat(output).contains("RESULT (AAPL,25000) (IBM,3000)").doesNotContain(AlpacaSimulator.SECRET_KEY);
        }
    }

    private static String source(String name) {
        return Path.of("src/test/resources/plain-spark", name).toAbsolutePath().toString();
    }

    @Test
    void theJarKeepsTheNoticesOfWhatItBundles() throws IOException {
        StringBuilder notices = new StringBuilder();
        try (JarFile jar = new JarFile(JAR.toFile())) {
            for (JarEntry entry : Collections.list(jar.entries())) {
                if (entry.getName().matches("(?i)(META-INF/)?(license|notice|copyright).*")) {
                    notices.append(new String(jar.getInputStream(entry).readAllBytes(), StandardCharsets.UTF_8));
                }
            }
        }
        assertThat(notices).contains("Spring Framework", "Micrometer", "ASM", "Apache License");
    }

    @Test
    void theArchiveListsTheLicenceOfEveryLibrary() {
        String list = Command.run(List.of(
                "tar", "--extract", "--to-stdout", "--file=target/tickyard.tar.gz", "tickyard/THIRD-PARTY.txt"));
        List<String> listed = Pattern.compile(":([\\w.-]+):([\\w.-]+) - ")
                .matcher(list)
                .results()
                .map(library -> library.group(1) + "-" + library.group(2))
                .toList();

        assertThat(new File("target/lib").list())
                .isNotEmpty()
                .allMatch(jar ->
                        listed.stream().anyMatch(name -> jar.equals(name + ".jar") || jar.startsWith(name + "-")));
    }

    @Test
    void everyClassInTheJarIsUnderItsOwnName() throws IOException {
        try (JarFile jar = new JarFile(JAR.toFile())) {
            assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.endsWith(".class")))
                    .isNotEmpty()
                    .allMatch(name -> name.startsWith("io/tickyard/"));
        }
    }
}
