package io.tickyard.soak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.google.common.collect.Maps;
import io.tickyard.market.MarketCalendar;
import io.tickyard.simulator.Listings;
import io.tickyard.simulator.Route;
import io.tickyard.testing.Expected;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A sync reads its last two days again, and by then a ticker's new holder has a past in them. That shows only on a moving clock. */
class ReusedTickersIT {
    private static final String SYNC = "'universe': {'status': 'all'}, 'timeframe': '1Day', 'start': '2024-01-01'";

    @Test
    void theDaysBeforeACompanyTookAUsedTickerAreStoredOnce() throws IOException {
        try (Site site = new Site(march(1).atStartOfDay(Bar.NEW_YORK).toInstant())) {
            site.alpaca.settings().listedStocks(0);
            site.alpaca.recordings().addCorporateActions("cash_mergers", List.of());
            Listings listings = site.alpaca.listings();
            Stream.of("FIRST", "NEXT", "HOME", "TARGET", "BUYER")
                    .forEach(ticker -> listings.dividend(ticker, 0.1, LocalDate.parse("2020-01-06")));
            site.service.start();
            TableApi table = new TableApi(site.api(), "market");

            for (LocalDate day : march(1).datesUntil(march(16))
                    .filter(MarketCalendar.RULES::isTradingDay)
                    .toList()) {
                switch (day.getDayOfMonth()) {
                    case 4 -> listings.rename("FIRST", "BRIEF", day).rename("HOME", "AWAY", day);
                    case 5 -> listings.delist("BRIEF", day);
                    case 13 -> listings.delist("TARGET", day);
                    case 14 ->
                        listings.rename("NEXT", "BRIEF", day)
                                .announced(false)
                                .rename("AWAY", "HOME", day)
                                .rename("BUYER", "TARGET", day);
                    default -> {}
                }
                site.time.advanceTo(day.atTime(20, 30).atZone(Bar.NEW_YORK).toInstant());
                table.write("sync", "bars", SYNC).succeeded();
            }

            assertThat(withoutTickers(table.rows().stream()))
                    .containsExactlyInAnyOrderElementsOf(withoutTickers(Stream.of(
                                    company(site, "BRIEF", march(4)),
                                    company(site, "TARGET", march(12)),
                                    company(site, "BRIEF", march(15)),
                                    company(site, "HOME", march(15)),
                                    company(site, "TARGET", march(15)))
                            .flatMap(List::stream)));
        }
    }

    @Test
    void aDoubtNamesThePastThatAlpacaCannotGiveOnTheDayOfAnUnlistedRename() throws IOException {
        try (Site site = new Site(march(14).atTime(20, 30).atZone(Bar.NEW_YORK).toInstant())) {
            site.alpaca.settings().listedStocks(0);
            site.alpaca.listings().announced(false).rename("OLD", "NEW", march(14));
            site.service.start();
            TableApi table = new TableApi(site.api(), "market");

            assertThat(table.write("sync", "bars", SYNC).warningCodes()).contains("HISTORY_PENDING");
            assertThat(table.read("symbols=NEW&end=2024-02-01").warningCodes()).contains("HISTORY_PENDING");
            assertThat(site.api().get(table.path() + "/doubts").rows())
                    .extracting("symbol", "code")
                    .containsExactly(tuple("NEW", "HISTORY_PENDING"));

            site.time.advanceTo(march(15).atTime(20, 30).atZone(Bar.NEW_YORK).toInstant());
            table.write("sync", "bars", SYNC);

            assertThat(table.read("symbols=NEW").rows()).isEqualTo(company(site, "NEW", march(15)));
            assertThat(site.api().get(table.path() + "/doubts").rows()).isEmpty();
        }
    }

    @Test
    void aDoubtNamesThatPastBeforeTheOpenTooIfTheTickersLastHolderIsLongGone() throws IOException {
        try (Site site = new Site(march(14).atTime(3, 0).atZone(Bar.NEW_YORK).toInstant())) {
            site.alpaca.settings().listedStocks(0);
            site.alpaca.recordings().addCorporateActions("cash_mergers", List.of());
            site.alpaca.listings().dividend("STAY", 0.1, LocalDate.parse("2020-01-06"));
            site.alpaca.listings().announced(false).delist("USED", march(1)).rename("OLD", "USED", march(14));
            site.service.start();
            TableApi table = new TableApi(site.api(), "market");

            assertThat(table.write("sync", "bars", SYNC).warningCodes()).contains("HISTORY_PENDING");

            site.time.advanceTo(march(15).atTime(20, 30).atZone(Bar.NEW_YORK).toInstant());
            table.write("sync", "bars", SYNC);
            assertThat(withoutTickers(table.rows().stream()
                            .filter(row -> !row.get("symbol").equals("STAY"))))
                    .containsExactlyInAnyOrderElementsOf(withoutTickers(Stream.concat(
                            company(site, "USED", march(1).minusDays(1)).stream(),
                            company(site, "USED", march(15)).stream())));
            assertThat(site.api().get(table.path() + "/doubts").rows()).isEmpty();
        }
    }

    private static List<Map<String, Object>> company(Site site, String ticker, LocalDate asof) {
        return Expected.days(
                site.alpaca,
                Route.STOCK_BARS,
                Map.of("timeframe", "1Day", "asof", asof.toString()),
                List.of(ticker),
                "2024-01-01",
                "2024-03-15");
    }

    private static List<Map<String, Object>> withoutTickers(Stream<Map<String, Object>> rows) {
        return rows.map(row -> Maps.filterKeys(row, column -> !column.equals("symbol")))
                .toList();
    }

    private static LocalDate march(int day) {
        return LocalDate.of(2024, 3, day);
    }
}
