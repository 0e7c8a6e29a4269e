package io.tickyard.storage.tables;

import static org.assertj.core.api.Assertions.assertThat;

import io.tickyard.testing.Api.Job;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Syncs through seeded renames, delistings, reused tickers, splits and dividends, against a model of whose each row is. */
class RandomListingsTest extends NightlySyncs {
    private static final String FIVE = "TA,TB,TC,TD,TE";

    /** {@code -Dseeds=N} tries more markets. In 47 and 49, a company takes a ticker and leaves it between two syncs. */
    static IntStream seeds() {
        return IntStream.concat(IntStream.of(47, 49), IntStream.rangeClosed(1, Integer.getInteger("seeds", 1)))
                .distinct();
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
        Map<String, String> meantBy = new HashMap<>();
        List<String> nights = new ArrayList<>();
        LocalDate night = LocalDate.parse("2024-01-15");
        for (int turn = 0; turn < 10; turn++) {
            LocalDate before = night;
            for (int event = random.nextInt(3); event > 0; event--) {
                night = night.plusDays(1 + random.nextInt(3));
                befall(random, listed, free, night);
            }
            night = night.plusDays(1 + random.nextInt(4));
            String asof = night.toString();

            Job job = syncOn(asof, FIVE);

            assertThat(job.warningCodes()).doesNotContain("HISTORY_KEPT", "HISTORY_SHORTENED");
            Map<String, Map<String, Object>> held = byKey(table.rows());
            byKey(rows(FIVE, asof, before.plusDays(1).toString(), asof))
                    .keySet()
                    .forEach(key -> meantBy.put(key, asof));
            nights.add(0, asof);
            Map<String, Map<String, Object>> right = new HashMap<>();
            for (String meant : nights) {
                byKey(rows(FIVE, meant, "2024-01-01", asof)).forEach((key, row) -> {
                    // A refetch can fill days that were empty, with a security that some night has asked for.
                    if (row.equals(held.get(key))) {
                        meantBy.putIfAbsent(key, meant);
                    }
                    if (meant.equals(meantBy.get(key))) {
                        right.put(key, row);
                    }
                });
            }
            assertThat(held)
                    .as("on %s", asof)
                    .containsExactlyInAnyOrderEntriesOf(right)
                    .containsOnlyKeys(meantBy.keySet());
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
                ALPACA.listings().rename(ticker, free.get(0), day);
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

    private static Map<String, Map<String, Object>> byKey(List<Map<String, Object>> rows) {
        return rows.stream().collect(Collectors.toMap(row -> row.get("symbol") + " " + row.get("time"), row -> row));
    }
}
