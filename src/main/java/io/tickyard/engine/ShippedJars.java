package io.tickyard.engine;

import java.io.File;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.boot.system.ApplicationHome;

/** The jars that a cluster's executors get from the service, so that a stock Spark can run its tasks. */
final class ShippedJars {
    /** Large jars that every Spark has, or that no task uses. Sending any other that Spark has does no harm. */
    private static final Pattern NEEDLESS = Pattern.compile("(spark-(?!sql-kafka|token-provider)|scala-|hadoop-|rocksdb"
            + "|icu4j|parquet-|orc-|zstd-|snappy-|netty-tcnative|netty-codec-native|jersey-|log4j-|logback-"
            + "|kubernetes-|vertx-|kafka_|sqlite-|flyway-|tomcat-|swagger-ui|echarts|spring-security).*");

    private ShippedJars() {}

    /** None where the service does not run from its jar. */
    static List<String> find() {
        File own = new ApplicationHome(ShippedJars.class).getSource();
        File[] libraries = own == null ? null : new File(own.getParentFile(), "lib").listFiles();
        if (own == null || !own.isFile() || libraries == null) {
            return List.of();
        }
        return Stream.concat(
                        Stream.of(own),
                        Stream.of(libraries)
                                .filter(jar -> !NEEDLESS.matcher(jar.getName()).matches())
                                .sorted())
                .map(jar -> jar.toURI().toString())
                .toList();
    }
}
