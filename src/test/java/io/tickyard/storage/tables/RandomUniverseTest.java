package io.tickyard.storage.tables;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.market.MarketCalendar;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded markets, in which a universe's table must have each day of each company once. */
class RandomUniverseTest extends UniverseSyncs {
    /** {@code -Dseeds=N} tries more markets. In 5, a company takes its old ticker back. */
    static Stream<Arguments> markets() {
        return IntStream.concat(IntStream.of(5), IntStream.rangeClosed(2, Integer.getInteger("seeds", 2)))
                .distinct()
                .mapToObj(seed -> Arguments.of(seed, seed % 2 == 0 ? "active" : "all"));
    }

    @ParameterizedTest
    @MethodSource("markets")
    void whateverBecomesOfTickersEachDayOfEachCompanyIsOneRow(int seed, String status) {
        adjustment = seed % 4 < 2 ? "split" : "raw";
        Random random = new Random(seed);
        List<String> listed = new ArrayList<>(List.of("TA", "TB", "TC"));
        List<String> free = new ArrayList<>(List.of("TD", "TE", "TF"));
        openMarket(listed, free);
        LocalDate night = LocalDate.parse("2024-01-15");
        syncUniverseOn(night.toString(), status);
        for (int turn = 0; turn < 7; turn++) {
            Collections.shuffle(listed, random);
            Collections.shuffle(free, random);
            String ticker = listed.get(0);
            night = night.plusDays(1);
            switch (random.nextInt(5)) {
                case 0 -> ALPACA.listings().split(ticker, 1, 2, night);
                case 1 -> {
                    night = night.plusDays(random.nextInt(3));
                    ALPACA.listings().delist(ticker, night).list(free.get(0), night);
                    listed.set(0, free.set(0, ticker));
                }
                default -> {
                    night = night.plusDays(random.nextInt(3));
                    ALPACA.listings()
                            .announced(random.nextBoolean())
                            .rename(ticker, free.get(0), night)
                            .announced(true);
                    listed.set(0, free.set(0, ticker));
                }
            }
            if (random.nextInt(3) == 0) {
                syncUniverseOn(night.toString(), status);
            }
            night = night.plusDays(1 + random.nextInt(4));

            assertThat(syncUniverseOn(night.toString(), status).warningCodes())
                    .doesNotContain("HISTORY_KEPT", "HISTORY_SHORTENED");

            assertThat(withoutTickers(table.rows()))
                    .as("on %s", night)
                    .containsExactlyInAnyOrderElementsOf(companiesOn(night));
        }
    }

    static IntStream busyMarkets() {
        return IntStream.range(0, Integer.getInteger("seeds", 2));
    }

    @ParameterizedTest
    @MethodSource("busyMarkets")
    void aCompanyThatGoesOnTradingHasEachDayOnceHoweverManyRenamesLieBetweenTwoSyncs(int seed) {
        adjustment = seed % 2 == 0 ? "raw" : "split";
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        List<String> listed = new ArrayList<>(List.of("TA", "TB", "TC"));
        List<String> free = new ArrayList<>(List.of("TD", "TE", "TF", "TG", "TH", "TI"));
        openMarket(listed, free);
        List<LocalDate> days = MARCH_4.datesUntil(MARCH_4.plusWeeks(3))
                .filter(MarketCalendar.RULES::isTradingDay)
                .toList();
        List<String> story = new ArrayList<>();
        syncUniverseOn("2024-03-01", "all");
        for (LocalDate day : days.subList(0, days.size() - 2)) {
            Collections.shuffle(listed, random);
            Collections.shuffle(free, random);
            int event = random.nextInt(6);
            if (event == 0 && free.size() > 1) {
                ALPACA.listings().list(free.get(0), day);
                story.add(day + " " + free.get(0) + " is listed");
                listed.add(free.remove(0));
            } else if (event < 4) {
                ALPACA.listings().rename(listed.get(0), free.get(0), day);
                story.add(day + " " + listed.get(0) + " becomes " + free.get(0));
                listed.set(0, free.set(0, listed.get(0)));
            }
            if (event >= 4 || random.nextInt(4) == 0) {
                story.add(day + " sync");
                syncUniverseOn(day.toString(), "all");
            }
        }
        LocalDate last = days.get(days.size() - 1);

        syncUniverseOn(last.toString(), "all");

        assertThat(withoutTickers(table.rows()))
                .as("after %s", story)
                .containsExactlyInAnyOrderElementsOf(companiesOn(last));
    }
}
