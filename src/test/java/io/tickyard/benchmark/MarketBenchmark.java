package io.tickyard.benchmark;

import static io.tickyard.benchmark.Figures.peakResidentMegabytes;
import static io.tickyard.benchmark.Figures.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.simulator.AlpacaSimulator;
import io.tickyard.simulator.LoggedRequest;
import io.tickyard.simulator.Route;
import io.tickyard.simulator.data.Stocks;
import io.tickyard.simulator.data.TradingCalendar;
import io.tickyard.testing.Api;
import io.tickyard.testing.ServiceProcess;
import io.tickyard.testing.TableApi;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The whole market into a table, and then a night of it. A request's {@code asof} and {@code end} stand in for the day. */
class MarketBenchmark {
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");
    private final List<LocalDate> latest = Stream.iterate(
                    LocalDate.now(NEW_YORK).minusDays(1), day -> day.minusDays(1))
            .filter(TradingCalendar::isOpen)
            .limit(2)
            .toList();
    private final LocalDate tonight = latest.get(0);
    private final LocalDate lastNight = latest.get(1);

    private final AlpacaSimulator alpaca = AlpacaSimulator.start();

    @AfterEach
    void stop() {
        alpaca.close();
    }

    @Test
    void tenYearsOfDays() throws IOException {
        market();
        fillAndNight("Daily bars", "'universe': {'status': 'all'}, 'timeframe': '1Day'", lastNight.minusYears(10));
    }

    @Test
    void aDayOfMinutes() throws IOException {
        market();
        fillAndNight("Minute bars", "'universe': {'status': 'all'}, 'timeframe': '1Min'", lastNight);
    }

    @Test
    void adjustedDays() throws IOException {
        market();
        fillAndNight(
                "Adjusted daily bars",
                "'universe': {}, 'timeframe': '1Day', 'adjustment': 'all'",
                lastNight.minusYears(3));
    }

    @Test
    void aMillionContracts() throws IOException {
        alpaca.settings().strikes(2500);
        String fields = "'universe': {'underlyings': 'QQQ,SPY', 'expirationTo': '2025-12-12'}, 'timeframe': '1Day',"
                + " 'start': '2024-01-18', 'end': '2024-01-%d'";
        try (ServiceProcess service = service()) {
            TableApi table = new TableApi(service.api(), "chains");
            assertThat(measure("Chains as files", service, "{" + fields.formatted(18) + "}"))
                    .isEqualTo(1_000_000);
            assertThat(measure("Chains into a table", service, table.body("sync", fields.formatted(18))))
                    .isEqualTo(1_000_000);
            assertThat(measure("Chains, one more day", service, table.body("sync", fields.formatted(19))))
                    .isEqualTo(1_000_000);
        }
    }

    /** 11,000 active stocks, a hundred of which have been renamed, and 1,000 that were delisted over ten years. */
    private void market() {
        alpaca.settings().listedStocks(12_000);
        alpaca.traffic().logLimit(100_000);
        List<String> tickers =
                Stocks.listed(12_000).skip(Stocks.COMPANIES.size()).toList();
        for (int i = 0; i < 1100; i++) {
            LocalDate day = lastNight.minusDays(3600 - 3L * i);
            if (i % 11 == 0) {
                alpaca.listings().rename(tickers.get(10 * i), tickers.get(10 * i) + "N", day);
            } else {
                alpaca.listings().delist(tickers.get(10 * i), day);
            }
        }
        alpaca.listings().rename(tickers.get(1), "FRESH", lastNight).list("DEBUT", tonight);
    }

    private void fillAndNight(String name, String fields, LocalDate start) throws IOException {
        try (ServiceProcess service = service()) {
            TableApi table = new TableApi(service.api(), "market");
            for (LocalDate day : List.of(lastNight, tonight)) {
                // After the close, and on the day itself as far as Alpaca knows.
                alpaca.settings()
                        .clock(Clock.fixed(day.atTime(23, 0).atZone(NEW_YORK).toInstant(), NEW_YORK));
                String range = ", 'start': '%s', 'end': '%s', 'asof': '%2$s'".formatted(start, day);
                measure(name + (day.equals(tonight) ? ", a night" : ""), service, table.body("sync", fields + range));
            }
            String twice =
                    "SELECT count(*) AS n FROM market WHERE symbol IN ('FRESH', 'PLAAAB') GROUP BY time HAVING n > 1";
            assertThat(TableApi.query(service.api(), twice).succeeded().table()).isEmpty();
        }
    }

    /** Its settle time leaves unsettled what the default would have left last night. */
    private ServiceProcess service() {
        Instant evening = lastNight.atTime(20, 30).atZone(NEW_YORK).toInstant();
        return new ServiceProcess(alpaca.url())
                .set(
                        "tickyard.tables.settle-time",
                        Duration.between(evening, Instant.now()).plusHours(24).toSeconds() + "s")
                .jvmFlags("-Xmx1g")
                .start();
    }

    private long measure(String name, ServiceProcess service, String body) throws IOException {
        alpaca.traffic().clear();
        long began = System.nanoTime();
        Api.Job job = service.api().submit("bars", body);
        while (job.json().path("finishedAt").isNull()) {
            job = job.awaitEnd();
        }
        double seconds = (System.nanoTime() - began) / 1e9;
        long contracts =
                job.succeeded().json().at("/request/assetClass").asText().equals("options")
                        ? job.json().at("/progress/universe/symbols").asLong()
                        : 0;
        long fewest = Math.max((job.rows() + 9_999) / 10_000, contracts / 100);
        Map<String, Long> requests = alpaca.traffic().log().stream()
                .collect(Collectors.groupingBy(MarketBenchmark::purpose, TreeMap::new, Collectors.counting()));
        report(
                "%s: %s, %,d rows in %.1f s; peak resident %.0f MB; %d requests for a fewest of %d (%.3f times): %s; %s",
                name,
                job.json().at("/progress/universe"),
                job.rows(),
                seconds,
                peakResidentMegabytes(service),
                alpaca.traffic().requests(),
                fewest,
                alpaca.traffic().requests() / (double) fewest,
                requests,
                job.warningCodes());
        return job.rows();
    }

    private static String purpose(LoggedRequest logged) {
        Map<String, String> asked = logged.request().parameters();
        Route route = logged.request().route().orElseThrow();
        return route == Route.STOCK_BARS
                ? asked.get("timeframe") + " " + asked.get("adjustment") + " from "
                        + asked.get("start").substring(0, 7)
                : route.name();
    }
}
