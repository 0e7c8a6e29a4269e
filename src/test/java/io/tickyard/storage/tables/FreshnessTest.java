package io.tickyard.storage.tables;

import static io.tickyard.testing.TableApi.bars;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.tickyard.market.MarketCalendar;
import io.tickyard.storage.tables.coverage.CoverageFiles;
import io.tickyard.storage.tables.coverage.Freshness;
import io.tickyard.testing.Api;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.iceberg.Table;
import org.junit.jupiter.api.Test;

/** How current a table says that it is. */
class FreshnessTest extends NightlySyncs {
    @Test
    void aTableIsAsCurrentAsItsEarliestSymbol() {
        table.write("sync", "bars", bars("1Day", "AAPL", "2024-01-01", "2024-02-29"));
        table.write("sync", "bars", "'symbols': 'MSFT', 'timeframe': '1Day', 'start': '2024-01-01'");

        JsonNode behind = table.describe().path("freshness");
        assertThat(behind.path("completeUntil").asText()).isEqualTo("2024-03-01T04:59:59.999999999Z");
        int closed = MarketCalendar.RULES.tradingDays(LocalDate.parse("2024-03-01"), LocalDate.now(NEW_YORK));
        assertThat(behind.path("tradingDaysBehind").asInt()).isBetween(closed - 1, closed + 1);

        table.write("sync", "bars", "'symbols': 'AAPL,MSFT', 'timeframe': '1Day', 'start': '2024-01-01'");
        Freshness current = SERVICE.getBean(Tables.class)
                .freshness(new TableName(table.name()))
                .orElseThrow();
        assertThat(current.completeUntil()).isAfter(Instant.now().minus(Duration.ofHours(1)));
    }

    @Test
    void aUniverseIsAsCurrentAsItsMembersWhateverElseIsWritten() {
        ALPACA.settings().listedStocks(0);
        ALPACA.listings()
                .dividend("STAY", 0.1, LocalDate.parse("2020-01-06"))
                .delist("GONE", LocalDate.parse("2024-03-04"));
        for (String day : List.of("2024-02-29", "2024-03-08", "2024-03-15", "2024-03-22")) {
            evening(LocalDate.parse(day));
            table.write("sync", "bars", fields("", day, day).replace("'symbols': ''", "'universe': {}"));
        }
        assertThat(table.covered("GONE", "ranges")).singleElement().asString().doesNotContain("/2024-03-23");
        JsonNode ofTheUniverse = table.describe().path("freshness");
        assertThat(ofTheUniverse.path("completeUntil").asText()).startsWith("2024-03-23T03:59:59");

        syncOn("2024-03-28", "EXTRA");
        table.maintain("'operation': 'compact'");

        assertThat(completeUntil()).startsWith("2024-03-23T03:59:59");
        table.write("overwrite", "bars", fields("STAY", "2024-03-28", "2024-02-29"));
        assertThat(completeUntil()).startsWith("2024-03-01T04:59:59");
    }

    @Test
    void aFileWithoutItsReachIsReadInFull() throws IOException {
        table.write("sync", "bars", bars("1Day", "AAPL", "2024-01-01", "2024-02-29"));
        Table stored = SERVICE.getBean(Tables.class).load(new TableName(table.name()));
        Path file = Path.of(
                URI.create(CoverageFiles.namedBy(stored.currentSnapshot()).orElseThrow()));
        ObjectNode coverage;
        try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
            coverage = (ObjectNode) Api.JSON.readTree(in);
        }
        assertThat(coverage.remove("reach")).isNotNull();
        Api.JSON.writeValue(new GZIPOutputStream(Files.newOutputStream(file)), coverage);

        assertThat(completeUntil()).startsWith("2024-03-01T04:59:59");
    }

    @Test
    void thereIsNoneWithoutCoverageInTime() {
        table.write("sync", "bars", bars("1Day", "AAPL", "2024-01-01", "2024-02-29"));
        SERVICE.getBean(Tables.class)
                .load(new TableName(table.name()))
                .newAppend()
                .commit();
        TableApi assets = new TableApi(API, table.name() + "_assets");
        assets.write("sync", "assets", "'status': 'all'");

        assertThat(List.of(table, assets)).noneMatch(its -> its.describe().has("freshness"));
    }

    private String completeUntil() {
        return table.describe().at("/freshness/completeUntil").asText();
    }
}
