package io.tickyard.extract.adjust;

import com.google.common.collect.Lists;
import io.tickyard.extract.actions.PriceChange;
import io.tickyard.market.Factor;
import io.tickyard.market.Factor.Kind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Hears the three witnesses to one step: Alpaca's list, its adjusted closes, and the raw prices. Splits, spin-offs and
 * dividends are each decided by the one rule of {@link #choose}.
 */
final class FactorJudge {
    private static final Candidate NOTHING = new Candidate(List.of(), false, false);
    /** Beyond so many actions of a kind in one step, each counts once. */
    private static final int MOST_COMBINED = 12;

    private static final int LARGEST_DENOMINATOR = 20;

    private final PriceStep step;
    private final List<PriceChange> actions;
    private final boolean recent;

    /** One account of what the actions of a kind did, and whether the list and the adjusted closes give it. */
    private record Candidate(List<Factor> factors, boolean listed, boolean adjusted) {
        double price() {
            return priceOf(factors);
        }
    }

    /**
     * Takes the listed actions that the step holds, oldest first.
     *
     * @param recent whether Alpaca may not have adjusted for them yet
     */
    FactorJudge(PriceStep step, List<PriceChange> actions, boolean recent) {
        this.step = step;
        this.actions = actions;
        this.recent = recent;
    }

    /** Whether Alpaca has adjusted for something that is no split and is not listed. It may be a dividend or a spin-off. */
    boolean leavePayoutUnnamed() {
        return step.isChange(byPayouts())
                && listed(Kind.SPIN_OFF).isEmpty()
                && readings(Kind.DIVIDEND, step.before() * step.bySplits(), byPayouts()).stream()
                        .noneMatch(Candidate::adjusted);
    }

    /** Adds the factors that they bear out, and a doubt for each kind on which they disagree. */
    void decide(FactorEvidence.Derived derived) {
        double spunOff = bySpinOffs();
        double paid = byPayouts() / spunOff;
        // A spin-off or a listed dividend can hide a reverse split in raw prices.
        double beside = spunOff * (listed(Kind.DIVIDEND).isEmpty() ? 1 : paid);
        RawMove raw = step.rawMove();
        double split = decide(Kind.SPLIT, 0, step.bySplits(), raw.beside(beside > 0 ? beside : 1), derived);
        raw = raw.beside(split);
        double spin = decide(Kind.SPIN_OFF, 0, spunOff, raw.beside(paid > 0 ? paid : 1), derived);
        // A dividend on the day of a split is paid on the new shares.
        decide(Kind.DIVIDEND, step.before() * split, paid, raw.beside(spin), derived);
    }

    /**
     * Returns the price factor that it has settled on.
     *
     * @param price that from which dividends are paid
     * @param alpacas the factor of the adjusted closes; NaN if there are none
     */
    private double decide(Kind kind, double price, double alpacas, RawMove raw, FactorEvidence.Derived derived) {
        double shown = recent && !step.isChange(alpacas) ? Double.NaN : alpacas;
        List<Candidate> candidates = new ArrayList<>(readings(kind, price, shown));
        Candidate list = candidates.get(0);
        // The list names these, and leaves their size to the closes.
        Optional<PriceChange> termless = listed(kind).stream()
                .filter(action -> factor(action, price).isEmpty())
                .findFirst();
        if (candidates.stream().noneMatch(Candidate::adjusted) && !Double.isNaN(shown)) {
            unlisted(kind, shown, termless, list).ifPresent(candidates::add);
        }
        candidates.add(NOTHING);
        Candidate chosen = choose(candidates, raw);
        boolean moved = raw.shows(chosen.price());
        chosen.factors.forEach(factor -> derived.factors().add(factor.restingOn(names(chosen, moved))));

        // A split of one into two does not explain a fall to a tenth.
        boolean belied = kind == Kind.SPLIT
                && !chosen.factors.isEmpty()
                && raw.beside(chosen.price()).isHuge();
        boolean settled = isUnopposed(chosen, list, alpacas, moved)
                && (termless.isEmpty() || !chosen.factors.isEmpty())
                && !belied;
        if (!settled && !(step.isLast() && listed(kind).isEmpty())) {
            derived.doubts()
                    .add(new FactorEvidence.FactorDoubt(
                            listed(kind).stream()
                                    .map(PriceChange::date)
                                    .findFirst()
                                    .orElse(step.date()),
                            kind,
                            describe(kind, list, termless.isPresent(), alpacas, chosen)));
        }
        return chosen.price();
    }

    /** Whether the list and the adjusted closes agree on it, or one of them and raw prices do while the other is silent. */
    private boolean isUnopposed(Candidate chosen, Candidate list, double alpacas, boolean moved) {
        if (chosen.listed) {
            return chosen.adjusted || (!step.isChange(alpacas) && (recent || moved));
        }
        return moved && list.factors.isEmpty();
    }

    /**
     * What raw prices plainly deny is out. Of the rest, the list and the adjusted closes win together. Where they differ,
     * raw prices tip it; and if they cannot, what one says counts for more than the other's silence, the list first.
     */
    private static Candidate choose(List<Candidate> candidates, RawMove raw) {
        List<Candidate> standing = candidates.stream()
                .filter(candidate ->
                        candidates.stream().noneMatch(other -> raw.denies(candidate.price(), other.price())))
                .toList();
        Candidate first = standing.get(0);
        Candidate alpacas =
                standing.stream().filter(Candidate::adjusted).findFirst().orElse(first);
        boolean silent = first.factors.isEmpty() && !raw.favours(1, alpacas.price());
        return alpacas.listed || silent || raw.favours(alpacas.price(), first.price()) ? alpacas : first;
    }

    /** The ways to read the list: first with each action once, and then with more of its copies. */
    private List<Candidate> readings(Kind kind, double price, double shown) {
        List<PriceChange> listed = listed(kind);
        List<List<List<PriceChange>>> counts = listed.stream()
                .collect(Collectors.groupingBy(PriceChange::effect, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(copies -> IntStream.rangeClosed(1, listed.size() > MOST_COMBINED ? 1 : copies.size())
                        .mapToObj(count -> copies.subList(0, count))
                        .toList())
                .toList();
        return Lists.cartesianProduct(counts).stream()
                .map(some -> reading(some.stream().flatMap(List::stream).toList(), price, shown))
                .toList();
    }

    private Candidate reading(List<PriceChange> some, double price, double shown) {
        List<Factor> factors = new ArrayList<>();
        double byAlpacasRule = 1;
        for (PriceChange action : some) {
            Optional<Factor> factor = factor(action, price * priceOf(factors));
            factor.ifPresent(factors::add);
            byAlpacasRule *= factor.map(own -> action.cash() > 0 ? byAlpacasRule(action) : own.price())
                    .orElse(1.0);
        }
        double own = priceOf(factors);
        // A recent close is not yet the one that Alpaca's rule takes.
        double slack = step.tolerance() + (recent && own < 1 && price > 0 ? (1 - own) / 2 : 0);
        return new Candidate(
                factors,
                true,
                shown >= Math.min(own, byAlpacasRule) * (1 - slack)
                        && shown <= Math.max(own, byAlpacasRule) * (1 + slack));
    }

    /** A dividend leaves {@code 1 - D / P}, where P is the close before it. Empty if the terms give no factor. */
    private static Optional<Factor> factor(PriceChange action, double price) {
        if (action.shares() > 0) {
            return Optional.of(new Factor(action.date(), action.type(), 1, action.oldShares(), action.newShares(), ""));
        }
        return Optional.of(new Factor(action.date(), action.type(), 1 - action.cash() / price, 1, 1, ""))
                .filter(factor -> factor.left() > 0 && factor.left() < 1);
    }

    /** {@code C / (C + D)}, where C is the close after. */
    private double byAlpacasRule(PriceChange dividend) {
        double close = step.isLast() ? step.before() * step.bySplits() : step.after();
        return close / (close + dividend.cash());
    }

    /** The account of the adjusted closes alone. Empty if it cannot be true, or if it may be another security's. */
    private Optional<Candidate> unlisted(Kind kind, double shown, Optional<PriceChange> termless, Candidate list) {
        if (!step.isChange(shown)) {
            return Optional.of(new Candidate(List.of(), false, true));
        } else if ((kind != Kind.SPLIT && shown > 1) || (step.isLast() && termless.isEmpty())) {
            return Optional.empty();
        }
        String type = switch (kind) {
            case SPLIT -> shown < 1 ? "forward_split" : "reverse_split";
            case DIVIDEND -> "cash_dividend";
            case SPIN_OFF -> "spin_off";
        };
        PriceChange action = termless.orElse(new PriceChange(type, step.date(), Double.NaN, Double.NaN, Double.NaN));
        Factor factor =
                kind == Kind.SPLIT ? split(action, shown) : new Factor(action.date(), action.type(), shown, 1, 1, "");
        return Optional.of(new Candidate(List.of(factor), termless.isPresent() && list.factors.isEmpty(), true));
    }

    /** By the simplest ratio that Alpaca's rounding allows. */
    private Factor split(PriceChange action, double shown) {
        double ratio = Math.max(shown, 1 / shown);
        int fewer = IntStream.rangeClosed(1, LARGEST_DENOMINATOR)
                .filter(shares -> !step.isChange(Math.rint(shares * ratio) / (shares * ratio)))
                .findFirst()
                .orElse(0);
        double more = fewer == 0 ? ratio : Math.rint(fewer * ratio);
        double less = Math.max(1, fewer);
        return new Factor(action.date(), action.type(), 1, shown < 1 ? less : more, shown < 1 ? more : less, "");
    }

    private double byPayouts() {
        return step.byAll() / step.bySplits();
    }

    /** The list gives no size, so a listed spin-off is what the listed dividends leave unexplained. */
    private double bySpinOffs() {
        double factor = listed(Kind.SPIN_OFF).isEmpty()
                ? step.bySpinOffs()
                : byPayouts()
                        / listed(Kind.DIVIDEND).stream()
                                .filter(dividend -> dividend.cash() > 0)
                                .collect(Collectors.toMap(PriceChange::effect, this::byAlpacasRule, (one, copy) -> one))
                                .values()
                                .stream()
                                .reduce(1.0, (one, other) -> one * other);
        return factor < 1 && step.isChange(factor) ? factor : 1;
    }

    private List<PriceChange> listed(Kind kind) {
        return actions.stream()
                .filter(action -> action.is(kind) && action.cash() != 0)
                .toList();
    }

    private static double priceOf(List<Factor> factors) {
        return factors.stream().mapToDouble(Factor::price).reduce(1, (one, other) -> one * other);
    }

    private static String names(Candidate candidate, boolean raw) {
        return Stream.of(
                        candidate.listed ? "list" : "",
                        candidate.adjusted ? "adjusted_closes" : "",
                        raw ? "raw_prices" : "")
                .filter(name -> !name.isEmpty())
                .collect(Collectors.joining("+"));
    }

    private String describe(Kind kind, Candidate list, boolean termless, double alpacas, Candidate chosen) {
        return "the factor of a " + kind.label() + " is " + (termless ? "not given" : text(list.price()))
                + " by the list and "
                + text(alpacas) + " by Alpaca's adjusted closes, and the raw close moves by "
                + text(step.after() / step.before()) + "; " + (chosen.factors.isEmpty() ? "none" : text(chosen.price()))
                + " is applied";
    }

    private static String text(double factor) {
        return Double.isNaN(factor) ? "unknown" : String.format(Locale.ROOT, "%.5g", factor);
    }
}
