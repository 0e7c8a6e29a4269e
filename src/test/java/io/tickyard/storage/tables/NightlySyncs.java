package io.tickyard.storage.tables;

import static io.tickyard.testing.TableApi.bars;

import io.tickyard.simulator.Route;
import io.tickyard.testing.Api.Job;
import io.tickyard.testing.Expected;
import io.tickyard.testing.ServiceTest;
import io.tickyard.testing.TableApi;
import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/** A table of daily bars. The simulator's clock and a request's {@code asof} stand in for the passing of days. */
abstract class NightlySyncs extends ServiceTest {
    static final ZoneId NEW_YORK = ZoneId.of("America/New_York");
    private static final AtomicInteger TABLES = new AtomicInteger();

    final TableApi table = new TableApi(API, "identity_" + TABLES.incrementAndGet());
    String adjustment = "split";

    /** A sync of the year so far, as it would have been on that evening. */
    Job syncOn(String day, String symbols) {
        evening(LocalDate.parse(day));
        return sync(symbols, day, day);
    }

    Job sync(String symbols, String asof, String end) {
        ALPACA.traffic().clear();
        return table.write("sync", "bars", fields(symbols, asof, end));
    }

    String fields(String symbols, String asof, String end) {
        return bars("1Day", symbols, "2024-01-01", end) + ", 'adjustment': '" + adjustment + "', 'asof': '" + asof
                + "'";
    }

    static void evening(LocalDate day) {
        ALPACA.settings().clock(Clock.fixed(day.atTime(23, 59).atZone(NEW_YORK).toInstant(), NEW_YORK));
    }

    List<Map<String, Object>> rows(String symbols, String asof, String start, String end) {
        return Expected.days(
                ALPACA,
                Route.STOCK_BARS,
                Map.of("timeframe", "1Day", "adjustment", adjustment, "asof", asof),
                List.of(symbols.split(",")),
                start,
                end);
    }
}
