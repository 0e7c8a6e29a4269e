package io.tickyard.extract.adjust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tickyard.extract.actions.PriceChange;
import io.tickyard.market.Factor;
import io.tickyard.market.Factor.Kind;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Random histories whose truth is known, told by witnesses that err in the ways that Alpaca's do. */
class FactorJudgeTest {
    private static final LocalDate FIRST = LocalDate.of(2024, 1, 1);
    private static final int DAYS = 100;
    /** So far apart, no event is taken for another's on a wrong day. */
    private static final int DAYS_APART = 12;

    private static final double[][] SPLITS = {{1, 2}, {2, 3}, {1, 4}, {1, 10}, {2, 1}, {5, 1}, {2, 0.5}};

    /** How often an action happened, is listed and was applied; and whether a reader is to be told. */
    private enum Telling {
        PLAIN(1, 1, 1, false),
        LISTED_TWICE(1, 2, 1, false),
        REALLY_TWICE(2, 2, 2, false),
        UNLISTED(1, 0, 1, false),
        UNAPPLIED(1, 1, 0, false),
        LISTED_TWICE_AND_UNAPPLIED(1, 2, 0, false),
        APPLIED_TWICE(1, 2, 2, true),
        ONLY_LISTED(0, 1, 0, true),
        ONLY_APPLIED(0, 0, 1, true),
        LISTED_AND_APPLIED(0, 1, 1, true);

        final int happened;
        final int listed;
        final int applied;
        final boolean disputed;

        Telling(int happened, int listed, int applied, boolean disputed) {
            this.happened = happened;
            this.listed = listed;
            this.applied = applied;
            this.disputed = disputed;
        }
    }

    /** @param left the part of the price that it leaves, each time that it happens */
    private record Event(Kind kind, Telling telling, PriceChange action, double left, boolean small) {
        /** Raw prices say nothing of a small dividend, so the other two must agree. */
        boolean isDoubtful() {
            return telling.disputed || (small && (telling.listed == 0 || telling.applied == 0));
        }

        double truth() {
            return kind == Kind.DIVIDEND ? 1 - telling.happened * (1 - left) : Math.pow(left, telling.happened);
        }
    }

    @Test
    void theFactorsAreThoseOfWhatHappenedAndOnlyDisputesAreDoubted() {
        Set<Telling> seen = EnumSet.noneOf(Telling.class);
        for (int seed = 0; seed < 400; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            List<Event> events = new ArrayList<>();
            double[][] raw = new double[DAYS][];
            double close = random.nextDouble(20, 400);
            for (int day = 0; day < DAYS; day++) {
                if (day % DAYS_APART == 5) {
                    events.add(event(random, FIRST.plusDays(day), close));
                    close *= events.get(events.size() - 1).truth();
                }
                double open = close * random.nextDouble(0.99, 1.01);
                close = Math.rint(open * random.nextDouble(0.97, 1.03) * 10_000) / 10_000;
                raw[day] = new double[] {open, close};
            }

            FactorEvidence.Derived derived = evidence(events, raw).derive();

            for (Event event : events) {
                seen.add(event.telling);
                check(event, derived, "seed " + seed + ": " + event);
            }
            List<LocalDate> dates =
                    events.stream().map(event -> event.action.date()).toList();
            assertThat(derived.factors()).as("seed %d", seed).allMatch(factor -> dates.contains(factor.exDate()));
            assertThat(derived.doubts().stream().map(FactorEvidence.FactorDoubt::date))
                    .as("seed %d: %s of %s", seed, derived.doubts(), events)
                    .containsExactlyElementsOf(events.stream()
                            .filter(Event::isDoubtful)
                            .map(event -> event.action.date())
                            .toList());
        }
        assertThat(seen).containsExactly(Telling.values());
    }

    private static void check(Event event, FactorEvidence.Derived derived, String what) {
        List<Factor> own = derived.factors().stream()
                .filter(factor -> factor.exDate().equals(event.action.date()))
                .toList();
        boolean measured = event.kind == Kind.SPIN_OFF || (event.kind == Kind.DIVIDEND && event.telling.listed == 0);
        assertThat(own.stream().mapToDouble(Factor::price).reduce(1, (one, other) -> one * other))
                .as(what)
                .isCloseTo(event.truth(), withinPercentage(measured ? 0.3 : 1e-9));
        assertThat(own).as(what).hasSize(event.telling.happened).allSatisfy(factor -> {
            assertThat(factor.kind()).isEqualTo(event.kind);
            assertThat(factor.evidence().contains("list")).isEqualTo(event.telling.listed > 0);
            assertThat(factor.evidence().contains("adjusted_closes"))
                    .isEqualTo(event.telling.applied == event.telling.happened);
            assertThat(event.small || factor.evidence().contains("raw_prices")).isTrue();
        });
    }

    private static Event event(SplittableRandom random, LocalDate day, double price) {
        double none = Double.NaN;
        int kind = random.nextInt(4);
        if (kind == 0) {
            double part = random.nextDouble(0.005, 0.02);
            return new Event(
                    Kind.DIVIDEND,
                    Telling.values()[random.nextInt(6)],
                    new PriceChange(
                            random.nextBoolean() ? "cash_dividend" : "capital_gains_distribution",
                            day,
                            none,
                            none,
                            part * price),
                    1 - part,
                    true);
        } else if (kind == 1) {
            return new Event(
                    Kind.SPIN_OFF,
                    List.of(Telling.PLAIN, Telling.LISTED_TWICE, Telling.UNLISTED)
                            .get(random.nextInt(3)),
                    new PriceChange("spin_off", day, none, none, none),
                    random.nextDouble(0.4, 0.85),
                    false);
        }
        // Prices stay where their rounding leaves something to see.
        double[] split = SPLITS[price < 40 ? random.nextInt(4, 7) : random.nextInt(7)];
        return new Event(
                Kind.SPLIT,
                Telling.values()[random.nextInt(Telling.values().length)],
                new PriceChange(split[0] < split[1] ? "forward_split" : "reverse_split", day, split[0], split[1], none),
                split[0] / split[1],
                false);
    }

    private static FactorEvidence evidence(List<Event> events, double[][] raw) {
        DailyCloses closes = new DailyCloses();
        for (int day = 0; day < DAYS; day++) {
            Map<Kind, Double> by = new EnumMap<>(Map.of(Kind.SPLIT, 1.0, Kind.DIVIDEND, 1.0, Kind.SPIN_OFF, 1.0));
            for (Event event : events) {
                int exDay = (int) (event.action.date().toEpochDay() - FIRST.toEpochDay());
                double factor = event.kind == Kind.DIVIDEND
                        ? raw[exDay][1] / (raw[exDay][1] + event.action.cash())
                        : event.left;
                by.merge(
                        event.kind,
                        exDay > day ? Math.pow(factor, event.telling.applied) : 1,
                        (one, other) -> one * other);
            }
            LocalDate date = FIRST.plusDays(day);
            double close = raw[day][1];
            closes.put(date, "raw", raw[day][0], close, false);
            closes.put(date, "split", 0, rounded(close * by.get(Kind.SPLIT)), false);
            closes.put(
                    date,
                    "all",
                    0,
                    rounded(close * by.get(Kind.SPLIT) * by.get(Kind.DIVIDEND) * by.get(Kind.SPIN_OFF)),
                    false);
            closes.put(date, "spin-off", 0, rounded(close * by.get(Kind.SPIN_OFF)), false);
        }
        List<PriceChange> listed = events.stream()
                .flatMap(event -> Collections.nCopies(event.telling.listed, event.action).stream())
                .toList();
        LocalDate today = FIRST.plusDays(DAYS);
        return new FactorEvidence(
                "-", FIRST, today, listed, closes.steps(listed, today), true, Instant.EPOCH, List.of(), null);
    }

    private static double rounded(double price) {
        double parts = price >= 100 ? 100 : 10_000;
        return Math.rint(price * parts) / parts;
    }
}
