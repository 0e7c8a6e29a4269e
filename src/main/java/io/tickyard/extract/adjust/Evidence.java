package io.tickyard.extract.adjust;

import io.tickyard.extract.sync.PriceChange;
import io.tickyard.market.Factor;
import io.tickyard.market.MarketCalendar;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What Alpaca has said of one security, from which its factors follow.
 *
 * @param asof as the table has it
 * @param whole false if some of it was refused or malformed
 */
record Evidence(
        String asof, LocalDate since, LocalDate checkedOn, List<PriceChange> actions, List<Step> steps, boolean whole) {
    /** Why a series may be only partly adjusted before a date. */
    record Doubt(LocalDate date, boolean ofSplits, String text) {}

    /** Each oldest first. */
    record Derived(List<Factor> factors, List<Doubt> doubts) {}

    /** Prices change only on trading days. */
    boolean holdsOn(LocalDate today) {
        return MarketCalendar.RULES.tradingDays(checkedOn.plusDays(1), today.plusDays(1)) == 0;
    }

    /** The steps that still stand, given today's actions and the closes of the latest days. Empty if all must be read again. */
    Optional<List<Step>> stepsBefore(Closes latest, List<PriceChange> now) {
        LocalDate first = latest.firstDay().orElse(LocalDate.MAX);
        boolean joins = first.equals(LocalDate.MAX) || first.isBefore(checkedOn);
        // Without a close, only all of them tell whose an action is that no step holds.
        boolean unsure = first.equals(LocalDate.MAX)
                && !actions.stream().allMatch(action -> steps.stream().anyMatch(step -> step.holds(action)));
        return joins && whole && !unsure && upTo(first, actions).equals(upTo(first, now))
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
        for (Step step : steps) {
            // A dividend on the day of a split is paid on the new shares.
            List<PriceChange> own = actions.stream()
                    .filter(step::holds)
                    .sorted(Comparator.comparing(PriceChange::date).thenComparing(PriceChange::isDividend))
                    .toList();
            int doubts = derived.doubts.size();
            List<Factor> factors = factors(step, own, derived.doubts);
            derived.factors.addAll(factors);
            if (derived.doubts.size() == doubts) {
                compare(step, own, factors, derived.doubts);
            }
        }
        return derived;
    }

    /** A dividend leaves {@code 1 - D / P}, where P is the close before it. */
    private static List<Factor> factors(Step step, List<PriceChange> actions, List<Doubt> doubts) {
        List<Factor> factors = new ArrayList<>();
        double price = step.before();
        for (PriceChange action : actions) {
            if (action.isSplit() && action.oldShares() > 0 && action.newShares() > 0) {
                factors.add(new Factor(action.date(), action.type(), 1, action.oldShares(), action.newShares()));
                price /= action.shares();
            } else if (action.cash() > 0 && action.cash() < price) {
                factors.add(new Factor(action.date(), action.type(), 1 - action.cash() / price, 1, 1));
                price -= action.cash();
            } else if (action.cash() != 0) {
                doubts.add(new Doubt(
                        action.date(),
                        action.isSplit(),
                        action.isSpinOff()
                                ? "a spin-off, which is not adjusted for"
                                : "a " + action.type() + " whose terms give no factor"));
            }
        }
        return factors;
    }

    private static void compare(Step step, List<PriceChange> actions, List<Factor> factors, List<Doubt> doubts) {
        double bySplits = factors.stream()
                .filter(Factor::isSplit)
                .mapToDouble(Factor::price)
                .reduce(1, (one, other) -> one * other);
        double left = factors.stream().mapToDouble(Factor::left).reduce(1, (one, other) -> one * other);
        // Alpaca's rule is C / (C + D), where C is the close after. It may not yet have applied what came after the
        // last.
        double alpacas = step.isLast()
                ? left - (1 - left) / 2
                : actions.stream()
                        .filter(PriceChange::isDividend)
                        .mapToDouble(dividend -> step.after() / (step.after() + dividend.cash()))
                        .reduce(1, (one, other) -> one * other);
        if (!isAmong(step.bySplits(), step, bySplits, bySplits)
                && !(step.isLast() && isAmong(step.bySplits(), step, 1, 1))) {
            doubts.add(new Doubt(step.date(), true, differing(bySplits, step.bySplits())));
        }
        double byOthers = step.byAll() / step.bySplits();
        if (!isAmong(byOthers, step, Math.min(left, alpacas), step.isLast() ? 1 : Math.max(left, alpacas))) {
            doubts.add(new Doubt(step.date(), false, differing(left, byOthers)));
        }
    }

    private static boolean isAmong(double factor, Step step, double least, double greatest) {
        return factor >= least * (1 - step.tolerance()) && factor <= greatest * (1 + step.tolerance());
    }

    private static String differing(double own, double alpacas) {
        return Double.isNaN(alpacas)
                ? "Alpaca has no adjusted close to check against"
                : String.format(
                        Locale.ROOT,
                        "Alpaca's closes show a factor of %.5g, and its listed actions give %.5g",
                        alpacas,
                        own);
    }
}
