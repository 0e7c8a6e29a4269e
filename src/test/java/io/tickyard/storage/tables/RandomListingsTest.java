package io.tickyard.storage.tables;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.market.MarketCalendar;
import io.tickyard.testing.Api.Job;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Syncs through seeded renames, delistings, reused tickers, splits and dividends, against Alpaca's answer as of each night. */
class RandomListingsTest extends NightlySyncs {
    private static final String FIVE = "TA,TB,TC,TD,TE";

    /** {@code -Dseeds=N} tries more markets.  */
    static IntStream seeds() {
        return IntStream.rangeClosed(1, Integer.getInteger("seeds", 2));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void whateverBecomesOfTickersEachRowStaysItsSecuritysAndIsAdjustedAsThat(int seed) {
        adjustment = "all";
        Random random = new Random(seed);
        List<String> listed = new ArrayList<>(List.of("TA", "TB", "TC"));
        List<String> free = new ArrayList<>(List.of("TD", "TE"));
        listed.forEach(ticker -> ALPACA.listings().dividend(ticker, 0.1, LocalDate.parse("2020-01-06")));
        free.forEach(ticker -> ALPACA.listings().delist(ticker, LocalDate.parse("2020-01-06")));

        List<String> nights = new ArrayList<>();
        LocalDate night = LocalDate.parse("2024-01-15");
        for (int turn = 0; turn < 10; turn++) {

            for (int event = random.nextInt(3); event > 0; event--) {
                night = Stream.iterate(night.plusDays(1 + random.nextInt(3)), day -> day.plusDays(1))
                        .filter(MarketCalendar.RULES::isTradingDay)
                        .findFirst()
                        .orElseThrow();
                befall(random, listed, free, night);
            }
            night = night.plusDays(1 + random.nextInt(4));
            String asof = night.toString();

            Job job = syncOn(asof, FIVE);

            assertThat(job.warningCodes()).doesNotContain("HISTORY_KEPT", "HISTORY_SHORTENED");
            nights.add(asof);
            for (String meant : nights) {
                assertThat(table.read("symbols=" + FIVE + "&start=2024-01-01&end=" + meant + "&asof=" + meant)
                                .rows())
                        .as("on %s, as of %s", asof, meant)
                        .isEqualTo(rows(FIVE, meant, "2024-01-01", meant));
            }
        }
    }

    private static void befall(Random random, List<String> listed, List<String> free, LocalDate day) {
        Collections.shuffle(listed, random);
        Collections.shuffle(free, random);
        String ticker = listed.get(0);
        int event = random.nextInt(7);
        if (event < 3) {
            if (event == 0) {
                ALPACA.listings().reverseSplit(ticker, free.get(0), 3, day);
            } else {
                ALPACA.listings()
                        .announced(event == 1)
                        .rename(ticker, free.get(0), day)
                        .announced(true);
            }
            listed.set(0, free.set(0, ticker));
        } else if (event == 3) {
            ALPACA.listings().delist(ticker, day).list(free.get(0), day);
            listed.set(0, free.set(0, ticker));
        } else if (event == 4) {
            ALPACA.listings().dividend(ticker, 0.5, day);
        } else {
            ALPACA.listings().split(ticker, 1, 2, day);
        }
    }
}
