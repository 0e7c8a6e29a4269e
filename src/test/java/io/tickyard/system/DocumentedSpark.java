package io.tickyard.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Command;
import io.tickyard.testing.S3Server;
import io.tickyard.testing.StockSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A stock Spark in another JVM, with Iceberg and no class of this service, set up by the words of the docs. */
final class DocumentedSpark {
    private static final Pattern SETTING = Pattern.compile("--conf (\\S+?)=(\\S+)");
    private static final Pattern QUERY = Pattern.compile("-e '([^']+)'");

    private final Map<String, String> settings = new LinkedHashMap<>();
    private final List<Path> jars = new ArrayList<>();

    /** Takes the settings of a page, with this test's addresses in place of its examples. */
    DocumentedSpark following(String page, Map<String, String> addresses) throws IOException {
        String text = Files.readString(Path.of("docs", page));
        for (Map.Entry<String, String> address : addresses.entrySet()) {
            assertThat(text).contains(address.getKey());
            text = text.replace(address.getKey(), address.getValue());
        }
        SETTING.matcher(text).results().forEach(found -> settings.put(found.group(1), found.group(2)));
        return this;
    }

    /** Adds those of the service's libraries whose names match. */
    DocumentedSpark withJars(String names) throws IOException {
        try (Stream<Path> all = Files.list(Path.of("target", "lib"))) {
            all.filter(jar -> jar.getFileName().toString().matches("(" + names + ").*"))
                    .forEach(jars::add);
        }
        return this;
    }

    /** Runs the query of the docs and then these statements, and returns the rows of all. */
    List<String> run(String... more) throws IOException {
        List<String> words = new ArrayList<>();
        settings.forEach((name, value) -> words.add("-D" + name + "=" + value));
        words.add(Path.of("src/test/resources/plain-spark/RunSql.java")
                .toAbsolutePath()
                .toString());
        words.add(QUERY.matcher(Files.readString(Path.of("docs", "tables.md")))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1));
        words.addAll(List.of(more));
        List<String> command = new ArrayList<>(List.of(
                "env",
                "AWS_EC2_METADATA_DISABLED=true",
                "AWS_REQUEST_CHECKSUM_CALCULATION=when_required",
                "AWS_RESPONSE_CHECKSUM_VALIDATION=when_required",
                "AWS_ACCESS_KEY_ID=" + S3Server.KEY_ID,
                "AWS_SECRET_ACCESS_KEY=" + S3Server.SECRET_KEY));
        command.addAll(StockSpark.command(jars, words.toArray(String[]::new)));
        return Command.run(command)
                .lines()
                .filter(line -> line.startsWith("ROW "))
                .map(line -> line.substring("ROW ".length()))
                .toList();
    }
}
