package io.tickyard.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.launcher.JavaModuleOptions;

/** A Spark installation that holds only Spark's own jars. */
public final class StockSpark {
    private static final Path HOME = install();

    private StockSpark() {}

    private static Path install() {
        Path home = Scratch.folder("spark");
        Command.run(List.of(
                "mvn",
                "--batch-mode",
                "--quiet",
                "--file=src/test/resources/plain-spark/pom.xml",
                "-Dspark.version=" + org.apache.spark.package$.MODULE$.SPARK_VERSION(),
                "-Dscala.version=" + scala.util.Properties.versionNumberString(),
                "-DoutputDirectory=" + home.resolve("jars"),
                "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies"));
        try {
            Files.createFile(home.resolve("RELEASE"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return home;
    }

    /** The command that runs a class on loopback, with Spark's jars and {@code more} on its class path. */
    public static List<String> command(List<Path> more, String... words) {
        StringBuilder classPath = new StringBuilder(HOME.resolve("jars") + "/*");
        more.forEach(path -> classPath.append(':').append(path.toAbsolutePath()));
        List<String> command = new ArrayList<>(List.of(
                "env",
                "--chdir=" + HOME,
                "SPARK_HOME=" + HOME,
                "SPARK_SCALA_VERSION=2.13",
                "SPARK_LOCAL_IP=127.0.0.1",
                "JAVA_HOME=" + System.getProperty("java.home"),
                ServiceProcess.JAVA,
                "-Xmx1g",
                "-XX:TieredStopAtLevel=1",
                "-XX:ReservedCodeCacheSize=240m",
                "-cp",
                classPath.toString()));
        command.addAll(List.of(JavaModuleOptions.defaultModuleOptionArray()));
        command.addAll(List.of(words));
        return command;
    }
}
