package io.tickyard.extract.adjust;

import io.tickyard.extract.actions.PriceChange;
import io.tickyard.market.Factor;
import io.tickyard.market.MarketCalendar;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What Alpaca has said of one security, from which its factors follow.
 *
 * @param asof as the table has it
 * @param whole false if some of it was refused or malformed
 * @param checkedAt null in what an earlier release has stored. That lacks the terms as they are read now, and is not used
 * @param unplaced the actions that have no closes around them
 * @param lastClose the latest that is final, by which later closes are known to be the same security's
 */
record FactorEvidence(
        String asof,
        LocalDate since,
        LocalDate checkedOn,
        List<PriceChange> actions,
        List<PriceStep> steps,
        boolean whole,
        @Nullable Instant checkedAt,
        List<PriceChange> unplaced,
        DailyCloses.@Nullable Close lastClose) {
    /** A split can be listed so many days from its step. */
    static final int MOST_DAYS_OFF = 5;

    private static final Duration WAIT_FOR_THE_OPEN = Duration.ofMinutes(15);

    /** Why the return into a date may be wrong. */
    record FactorDoubt(LocalDate date, Factor.Kind kind, String text) {}

    /** Each oldest first. */
    record Derived(List<Factor> factors, List<FactorDoubt> doubts) {}

    /** Prices change only on trading days. A split of the day is looked at again until raw prices have spoken. */
    boolean holdsAt(Instant now) {
        boolean unheard = steps.stream()
                .anyMatch(step -> step.isLast()
                        && actions.stream()
                                .anyMatch(action -> action.date().equals(checkedOn)
                                        && action.is(Factor.Kind.SPLIT)
                                        && step.holds(action)));
        LocalDate today = MarketCalendar.date(now);
        return checkedAt != null
                && MarketCalendar.RULES.tradingDays(checkedOn.plusDays(1), today.plusDays(1)) == 0
                && (!unheard || now.isBefore(checkedAt.plus(WAIT_FOR_THE_OPEN)));
    }

    /** The steps that still stand, given today's actions and the closes of the latest days. Empty if all must be read again. */
    Optional<List<PriceStep>> stepsBefore(DailyCloses latest, String asofNow, List<PriceChange> now) {
        LocalDate first = latest.firstDay().orElse(LocalDate.MAX);
        boolean joins = first.equals(LocalDate.MAX) ? asof.equals(asofNow) : lastClose != null && latest.has(lastClose);
        // Without a close, only all of them tell whose an action is that no step holds.
        boolean unsure = first.equals(LocalDate.MAX)
                && !actions.stream().allMatch(action -> steps.stream().anyMatch(step -> step.holds(action)));
        return joins
                        && whole
                        && unplaced.isEmpty()
                        && !unsure
                        && upTo(first, actions).equals(upTo(first, now))
                ? Optional.of(steps.stream()
                        .filter(step -> step.previous().isBefore(first))
                        .toList())
                : Optional.empty();
    }

    private static List<PriceChange> upTo(LocalDate last, List<PriceChange> actions) {
        return actions.stream().filter(action -> !action.date().isAfter(last)).toList();
    }

    Derived derive() {
        Derived derived = new Derived(new ArrayList<>(), new ArrayList<>());
        List<PriceChange> dated = actions.stream().map(this::dated).toList();
        for (PriceStep step : steps) {
            boolean recent = step.isLast() || !step.date().isBefore(checkedOn);
            new FactorJudge(step, dated.stream().filter(step::holds).toList(), recent).decide(derived);
        }
        derived.factors.sort(Comparator.comparing(Factor::exDate));
        unplaced.forEach(action -> derived.doubts.add(new FactorDoubt(
                action.date(),
                Factor.Kind.of(action.type()).orElseThrow(),
                "a " + action.type() + " whose closes could not be read is not applied")));
        return derived;
    }

    /** A split that raw prices deny on its own day, and show on one nearby that has no action, is that day's. */
    private PriceChange dated(PriceChange action) {
        double factor = 1 / action.shares();
        if (!(factor > 0)
                || steps.stream()
                        .noneMatch(step -> step.holds(action) && step.rawMove().denies(factor, 1))) {
            return action;
        }
        return steps.stream()
                .filter(step -> Math.abs(ChronoUnit.DAYS.between(step.date(), action.date())) <= MOST_DAYS_OFF)
                .filter(step ->
                        actions.stream().noneMatch(step::holds) && !step.isChange(step.byAll() / step.bySplits()))
                .filter(step -> step.rawMove().shows(factor)
                        && !step.rawMove().beside(factor).isLarge())
                .findFirst()
                .map(step -> action.on(step.date()))
                .orElse(action);
    }
}
