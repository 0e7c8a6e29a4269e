package io.tickyard.storage.tables;

import io.tickyard.simulator.data.Security;
import io.tickyard.testing.Api.Job;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;

/** Nightly syncs of a market that has only the test's companies. */
abstract class UniverseSyncs extends NightlySyncs {
    private static final LocalDate LONG_AGO = LocalDate.parse("2020-01-06");
    static final LocalDate MARCH_4 = LocalDate.parse("2024-03-04");

    @BeforeEach
    void listOnlyTheTestsCompanies() {
        ALPACA.settings().listedStocks(0);
        ALPACA.listings().dividend("STAY", 0.1, LONG_AGO);
    }

    static void openMarket(List<String> listed, List<String> free) {
        listed.forEach(ticker -> ALPACA.listings().dividend(ticker, 0.1, LONG_AGO));
        free.forEach(ticker -> ALPACA.listings().delist(ticker, LONG_AGO));
        ALPACA.recordings().addCorporateActions("cash_mergers", List.of());
    }

    /** Each company's rows so far, read under the last ticker that it had. */
    List<Map<String, Object>> companiesOn(LocalDate night) {
        List<Map<String, Object>> rows = new ArrayList<>();
        for (Security company : ALPACA.listings().securities()) {
            String ticker = company.latestTicker(night).orElseThrow();
            Stream.iterate(night, day -> day.getYear() == 2024, day -> day.minusDays(1))
                    .filter(day -> company.has(ticker, day))
                    .findFirst()
                    .ifPresent(day -> rows.addAll(rows(ticker, day.toString(), "2024-01-01", night.toString())));
        }
        return withoutTickers(rows);
    }

    static List<Map<String, Object>> withoutTickers(List<Map<String, Object>> rows) {
        List<Map<String, Object>> copies = rows.stream().map(HashMap::new).collect(Collectors.toList());
        copies.forEach(row -> row.remove("symbol"));
        return copies;
    }

    Job syncUniverseOn(String day, String status) {
        evening(LocalDate.parse(day));
        return table.write("sync", "bars", universe(day, status));
    }

    String universe(String day, String status) {
        return fields("", day, day).replace("'symbols': ''", "'universe': {'status': '" + status + "'}");
    }
}
