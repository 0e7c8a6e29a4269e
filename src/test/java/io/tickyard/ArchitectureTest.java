package io.tickyard;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.tickyard.connector.SparkColumns;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** From the top down. A package may use those on its own line and below. */
    private static final List<String> LAYERS = List.of(
            "console demo monitoring",
            "schedules",
            "read",
            "audit",
            "extract candles imports query streams upkeep",
            "securities",
            "uploads",
            "jobs",
            "webhooks",
            "engine",
            "storage.series",
            "storage.results storage.tables",
            "storage.sorting",
            "storage.formats storage.warehouse",
            "platform",
            "connector",
            "alpaca",
            "simulator",
            "storage.columns",
            "market",
            "errors");

    private static final JavaClasses CODE = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("io.tickyard");

    @Test
    void everyPackageHasItsLayer() {
        classes()
                .that()
                .resideOutsideOfPackage("io.tickyard")
                .should()
                .resideInAnyPackage(packages(String.join(" ", LAYERS)))
                .check(CODE);
    }

    @Test
    void importsPointDown() {
        for (int layer = 1; layer < LAYERS.size(); layer++) {
            forbid(LAYERS.get(layer), packages(String.join(" ", LAYERS.subList(0, layer))));
        }
    }

    @Test
    void featuresFormNoCycle() {
        // The batch of columns lies below the client, which fills it, and the layers hold it there.
        slices().matching("io.tickyard.(*)..")
                .should()
                .beFreeOfCycles()
                .ignoreDependency(alwaysTrue(), resideInAPackage("io.tickyard.storage.columns"))
                .check(CODE);
        slices().matching("io.tickyard.storage.(*)..").should().beFreeOfCycles().check(CODE);
    }

    @Test
    void theLowerLayersKnowNoFramework() {
        forbid("connector", "org.springframework.boot..", "org.springframework.context..");
        forbid("alpaca simulator", "org.apache.spark..", "org.springframework.boot..", "org.springframework.context..");
        forbid("storage.columns market errors", "org.apache.spark..", "org.springframework..", "org.apache.arrow..");
    }

    @Test
    void storageKnowsNeitherSparkNorTheWeb() {
        forbid("storage platform", "org.apache.spark..", "org.apache.iceberg.spark..", "scala..");
        forbid("storage engine", "jakarta.servlet..", "org.springframework.web..", "org.springframework.http..");
        forbid("storage engine", packages("platform.web"));
    }

    @Test
    void onlyTheEngineUsesTheConnectorsColumns() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages("connector engine"))
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(SparkColumns.class)
                .check(CODE);
    }

    @Test
    void aReadNeedsNoServlet() {
        forbid("read.rows read.through", "jakarta.servlet..", "org.springframework.web..");
    }

    @Test
    void theSimulatorSharesNoCodeWithTheClient() {
        forbid("simulator", packages("storage market errors"));
        forbid("alpaca connector", packages("simulator"));
    }

    private static void forbid(String features, String... forbidden) {
        noClasses()
                .that()
                .resideInAnyPackage(packages(features))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(forbidden)
                .check(CODE);
    }

    private static String[] packages(String features) {
        return Stream.of(features.split(" "))
                .map(feature -> "io.tickyard." + feature + "..")
                .toArray(String[]::new);
    }
}
